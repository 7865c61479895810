import { isRecord } from '../transport/shapes';
import { toUsage } from '../usage/to-usage';
import { isCount, type TokenUsage, toParts } from '../usage/token-parts';
import type { CallParams, Content, ReportedUsage, StreamPart } from './model';

// Rules of thumb, used only to size a hold and where a provider reports no count. Bytes, since a
// script with longer characters also takes more tokens for each.
const BYTES_PER_TOKEN = 4;
const TOKENS_PER_MESSAGE = 4;
/** A picture's tokens have little to do with its bytes, and a URL says nothing of either. */
const FILE_STAND_IN = ' '.repeat(1500 * BYTES_PER_TOKEN);

const encoder = new TextEncoder();
const tokensIn = (text: string) => encoder.encode(text).length / BYTES_PER_TOKEN;

function tokensInData(data: unknown): number {
  const json = JSON.stringify(data, (key, value: unknown) => {
    if (key === 'providerOptions' || key === 'providerMetadata') return undefined;
    const isFile = isRecord(value) && /^(file|image)(-|$)/.test(String(value.type));
    return isFile ? FILE_STAND_IN : value;
  }) as string | undefined;
  return tokensIn(json ?? '');
}

function estimatePrompt({ prompt, tools, responseFormat }: CallParams): number {
  let tokens =
    tokensInData(tools) + tokensInData(responseFormat) + prompt.length * TOKENS_PER_MESSAGE;
  for (const { content } of prompt) {
    for (const part of typeof content === 'string' ? [{ text: content }] : content) {
      tokens += 'text' in part ? tokensIn(part.text) : tokensInData(part);
    }
  }
  return Math.ceil(tokens);
}

const count = (reported: unknown) => (isCount(reported) ? reported : undefined);

/** Counts one model call's tokens: as the provider reports them, and by estimate where it does not. */
export class TokenMeter {
  readonly promptTokens: number;
  reported?: ReportedUsage;
  private text = 0;
  private reasoning = 0;
  private hasBegunReasoning = false;
  private readonly streamedToolCalls = new Set<string>();

  constructor(params: CallParams) {
    this.promptTokens = estimatePrompt(params);
  }

  observe(part: Content | StreamPart): void {
    if (part.type === 'finish') this.reported = part.usage;
    else if (part.type === 'text') this.text += tokensIn(part.text);
    else if (part.type === 'text-delta') this.text += tokensIn(part.delta);
    else if (part.type === 'reasoning') this.reasoning += tokensIn(part.text);
    else if (part.type === 'reasoning-delta') this.reasoning += tokensIn(part.delta);
    else if (part.type === 'reasoning-start') this.hasBegunReasoning = true;
    else if (part.type === 'file') this.text += tokensIn(FILE_STAND_IN);
    else if (part.type === 'tool-input-delta') {
      this.streamedToolCalls.add(part.id);
      this.text += tokensIn(part.delta);
    } else if (part.type === 'tool-call' && !this.streamedToolCalls.has(part.toolCallId)) {
      this.text += tokensIn(part.toolName + part.input);
    }
  }

  /** An estimate of all the output so far. */
  get outputTokens(): number {
    return Math.ceil(this.text + this.reasoning);
  }

  /** Reasoning is output even where the provider hides its words. */
  get hasOutput(): boolean {
    const { output, reasoning, audio_output } = this.usage();
    return this.hasBegunReasoning || Boolean(output || reasoning || audio_output);
  }

  usage(): TokenUsage {
    const { inputTokens, outputTokens, raw } = this.reported ?? {};
    const cacheRead = count(inputTokens?.cacheRead) ?? 0;
    const cacheWrite = count(inputTokens?.cacheWrite) ?? 0;
    const cached = cacheRead + cacheWrite;
    const uncached =
      rest(inputTokens?.total, cached, inputTokens?.noCache) ??
      Math.max(this.promptTokens - cached, 0);

    const total = count(outputTokens?.total);
    // Where the total is known, an estimate must not move tokens to another price.
    const reasoning =
      count(outputTokens?.reasoning) ?? (total === undefined ? Math.ceil(this.reasoning) : 0);
    const text = rest(total, reasoning, outputTokens?.text) ?? Math.ceil(this.text);

    // The SDK has no names for these three, so they come from the provider's own report.
    const finer = toUsage(raw);
    return toParts({
      input: uncached + cached,
      cacheRead,
      cacheWrite,
      cacheWriteForAnHour: Math.min(finer?.cache_write_1h ?? 0, cacheWrite),
      audioInput: finer?.audio_input ?? 0,
      output: text + reasoning,
      reasoning,
      audioOutput: Math.min(finer?.audio_output ?? 0, text),
    }) as TokenUsage;
  }
}

/** What a total leaves after its other parts, or what was reported for that if it is more. */
function rest(total: unknown, others: number, reported: unknown): number | undefined {
  return isCount(total) ? Math.max(total - others, count(reported) ?? 0) : count(reported);
}
