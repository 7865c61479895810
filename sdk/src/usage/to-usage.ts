import { isRecord } from '../transport/shapes';
import { isCount, type TokenTotals, type TokenUsage, toParts } from './token-parts';

export type { TokenUsage };

type Report = Record<string, unknown>;

/**
 * Turns the `usage` of OpenAI (Chat or Responses) or Anthropic, or Gemini's `usageMetadata`, into
 * token parts. Anything else gives `null`, which no charge accepts.
 */
export function toUsage(raw: unknown): TokenUsage | null {
  try {
    const totals = isRecord(raw) ? readTotals(raw) : undefined;
    return totals ? toParts(totals) : null;
  } catch {
    // A getter of the caller's object threw.
    return null;
  }
}

function readTotals(raw: Report): TokenTotals | undefined {
  if ('promptTokenCount' in raw) return fromGemini(raw);
  if ('prompt_tokens' in raw) return fromOpenAi(raw, 'prompt_tokens', 'completion_tokens');
  // OpenAI's Realtime API spells it so, and its audio would pass for cheap text.
  if ('input_token_details' in raw) return undefined;
  // These two share the names of their totals, but only OpenAI's include the cache.
  if (!isRecord(raw.input_tokens_details)) return fromAnthropic(raw);
  const isBoth = raw.cache_read_input_tokens || raw.cache_creation_input_tokens;
  return isBoth ? undefined : fromOpenAi(raw, 'input_tokens', 'output_tokens');
}

// What is no count becomes NaN, which spoils every sum that it enters.
const required = (value: unknown) => (isCount(value) ? value : NaN);
const optional = (value: unknown) => required(value ?? 0);
const detail = (details: unknown, name: string) => optional((details as Report | null)?.[name]);

function fromOpenAi(raw: Report, inputName: string, outputName: string): TokenTotals {
  const [inputs, outputs] = [raw[`${inputName}_details`], raw[`${outputName}_details`]];
  const input = required(raw[inputName]);
  // An embedding reports no output.
  const output = raw.total_tokens === input ? optional(raw[outputName]) : required(raw[outputName]);
  return {
    input,
    cacheRead: detail(inputs, 'cached_tokens'),
    cacheWrite: detail(inputs, 'cache_write_tokens'),
    cacheWriteForAnHour: 0,
    audioInput: detail(inputs, 'audio_tokens'),
    // Where a server that imitates this API counts reasoning only in the total, it is still paid.
    output: Math.max(output, optional(raw.total_tokens) - input),
    reasoning: detail(outputs, 'reasoning_tokens'),
    audioOutput: detail(outputs, 'audio_tokens'),
  };
}

function fromAnthropic(raw: Report): TokenTotals {
  const cacheRead = optional(raw.cache_read_input_tokens);
  const cacheWriteForAnHour = detail(raw.cache_creation, 'ephemeral_1h_input_tokens');
  const cacheWrite = Math.max(
    optional(raw.cache_creation_input_tokens),
    cacheWriteForAnHour + detail(raw.cache_creation, 'ephemeral_5m_input_tokens'),
  );
  const outputs = raw.output_tokens_details;
  return {
    input: required(raw.input_tokens) + cacheRead + cacheWrite,
    cacheRead,
    cacheWrite,
    cacheWriteForAnHour,
    audioInput: 0,
    output: required(raw.output_tokens),
    // OpenAI's Responses come this way too when they have no details of their input.
    reasoning: detail(outputs, 'thinking_tokens') + detail(outputs, 'reasoning_tokens'),
    audioOutput: 0,
  };
}

function fromGemini(raw: Report): TokenTotals {
  const audioIn = (details: unknown) =>
    detail(
      (details as Report[] | null)?.find(({ modality }) => modality === 'AUDIO'),
      'tokenCount',
    );
  const reasoning = optional(raw.thoughtsTokenCount);
  return {
    input: required(raw.promptTokenCount) + optional(raw.toolUsePromptTokenCount),
    cacheRead: optional(raw.cachedContentTokenCount),
    cacheWrite: 0,
    cacheWriteForAnHour: 0,
    audioInput: audioIn(raw.promptTokensDetails) - audioIn(raw.cacheTokensDetails),
    // Gemini leaves out a count of 0.
    output: optional(raw.candidatesTokenCount) + reasoning,
    reasoning,
    audioOutput: audioIn(raw.candidatesTokensDetails),
  };
}
