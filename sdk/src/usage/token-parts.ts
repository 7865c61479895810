type InputPart = 'cache_read' | 'cache_write' | 'cache_write_1h' | 'audio_input';
type OutputPart = 'reasoning' | 'audio_output';

/** A model call's tokens, in parts that never overlap. A finer part is left out when it is 0. */
export type TokenUsage = { input: number; output: number } & {
  [Part in InputPart | OutputPart]?: number;
};

/** Where each finer part belongs in a rate that has no price for it, finest first. */
const COARSER = {
  cache_write_1h: 'cache_write',
  cache_write: 'input',
  cache_read: 'input',
  audio_input: 'input',
  reasoning: 'output',
  audio_output: 'output',
} as const;

/** Totals, and what providers report as being inside them. */
export interface TokenTotals {
  input: number;
  cacheRead: number;
  cacheWrite: number;
  /** Inside `cacheWrite`. */
  cacheWriteForAnHour: number;
  audioInput: number;
  output: number;
  reasoning: number;
  audioOutput: number;
}

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

/** Takes the finer parts out of their totals. `null` unless they are counts that fit there. */
export function toParts(totals: TokenTotals): TokenUsage | null {
  const uncached = totals.input - totals.cacheRead - totals.cacheWrite;
  // OpenAI does not say how much of the audio was cached.
  const audioInput = Math.min(totals.audioInput, uncached);
  const parts = {
    input: uncached - audioInput,
    cache_read: totals.cacheRead,
    cache_write: totals.cacheWrite - totals.cacheWriteForAnHour,
    cache_write_1h: totals.cacheWriteForAnHour,
    audio_input: audioInput,
    output: totals.output - totals.reasoning - totals.audioOutput,
    reasoning: totals.reasoning,
    audio_output: totals.audioOutput,
  };
  if (!Object.values(parts).every(isCount)) return null;
  const used = Object.entries(parts).filter(([part, count]) => count > 0 || !(part in COARSER));
  return Object.fromEntries(used) as TokenUsage;
}

/** The same tokens, in no other parts than those that a rate has. */
export function foldInto(usage: TokenUsage, priced: readonly string[]): TokenUsage {
  const folded: Record<string, number> = { ...usage };
  for (const [part, coarser] of Object.entries(COARSER)) {
    const count = folded[part];
    if (count === undefined || priced.includes(part)) continue;
    folded[coarser] = (folded[coarser] ?? 0) + count;
    delete folded[part];
  }
  return folded as TokenUsage;
}
