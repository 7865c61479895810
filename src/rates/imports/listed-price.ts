import type { PartPrices, Price } from '../../common/prices';
import { MAX_TIERS, parsePrice, priceFault, toPicos } from '../exact-price';

/** Its message says why a model is skipped. */
export class Unpriceable extends Error {}

type Fields = Readonly<Record<string, unknown>>;

/** Each part's field, and the part whose price LiteLLM takes where that field is missing. */
const PARTS: Record<string, { field: string; fallback?: string }> = {
  input: { field: 'input_cost_per_token' },
  cache_read: { field: 'cache_read_input_token_cost', fallback: 'input' },
  cache_write: { field: 'cache_creation_input_token_cost', fallback: 'input' },
  cache_write_1h: { field: 'cache_creation_input_token_cost_above_1hr', fallback: 'cache_write' },
  audio_input: { field: 'input_cost_per_audio_token', fallback: 'input' },
  output: { field: 'output_cost_per_token' },
  reasoning: { field: 'output_cost_per_reasoning_token', fallback: 'output' },
  audio_output: { field: 'output_cost_per_audio_token', fallback: 'output' },
};

const TOKEN_FIELDS = new Set(Object.values(PARTS).map(({ field }) => field));
const PROMPT_PARTS = ['input', 'cache_read', 'cache_write', 'cache_write_1h', 'audio_input'];
const REQUEST_FIELD = 'input_cost_per_request';
const SIZE_TIER = /^(.+)_above_(\d{1,6})(k?)_tokens$/;

/** Prices that an ordinary call does not incur, or that repeat another field. */
const BESIDE_THE_CALL = [
  /_(batches|priority|flex)$/,
  /^(search_context|code_interpreter|computer_use|file_search|vector_store)_/,
  /^regional_processing_uplift_/,
  /^(input|output)_dbu_cost_per_token$/,
  /^input_cost_per_token_cache_hit$/,
];

const MODES_WITHOUT_OUTPUT = ['embedding', 'moderation', 'rerank'];
const MODES_OF_OTHER_UNITS = ['image_generation', 'image_edit', 'video_generation', 'ocr'];

/** A thousand dollars for a million tokens. The list's prices from here on are in the wrong unit. */
const IMPLAUSIBLE_PICOS = 1_000_000_000n;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** What an entry of LiteLLM's list charges for a call. Throws `Unpriceable` rather than guess. */
export function listedPrice(entry: unknown): Price {
  if (!isFields(entry)) throw new Unpriceable('It is not an object');
  const [base, ...higher] = entry.tiered_pricing ? levelsByRange(entry) : levelsBySuffix(entry);
  if (higher.length > MAX_TIERS) throw new Unpriceable(`It has more than ${MAX_TIERS} tiers`);
  const unitPicos = picosOf(entry, REQUEST_FIELD) ?? 0n;
  const priced = (fields: Fields) => {
    refuseOtherCosts(fields);
    return partsOf(fields, unitPicos > 0n);
  };
  const parts = priced(base?.fields ?? {});
  const tiers = higher.map(({ above, fields }) => ({
    above,
    of: PROMPT_PARTS,
    parts: priced(fields),
  }));
  return { unitPicos, parts, tiers: tiers.length > 0 ? tiers : undefined };
}

/** The entry as it reads for a prompt of more than `above` tokens. */
interface Level {
  readonly above: number;
  readonly fields: Fields;
}

/** From fields such as `input_cost_per_token_above_200k_tokens`. A price without one carries on. */
function levelsBySuffix(entry: Fields): Level[] {
  const steps = Object.entries(entry).flatMap(([name, value]) => {
    const [, field = '', size, thousands] = SIZE_TIER.exec(name) ?? [];
    if (!TOKEN_FIELDS.has(field) || value === null) return [];
    // xAI's higher price starts at the size, and everybody else's after it.
    const above =
      Number(size) * (thousands ? 1000 : 1) - (entry.litellm_provider === 'xai' ? 1 : 0);
    return { above: Math.max(above, 0), field, value };
  });
  steps.sort((one, other) => one.above - other.above);
  const levelAt = (above: number) => {
    const reached = steps.filter((step) => step.above <= above);
    return {
      above,
      fields: { ...entry, ...Object.fromEntries(reached.map((step) => [step.field, step.value])) },
    };
  };
  return [levelAt(-1), ...[...new Set(steps.map(({ above }) => above))].map(levelAt)];
}

function levelsByRange({ tiered_pricing: ranges, ...entry }: Fields): Level[] {
  const refusal = new Unpriceable(
    'Its tiered_pricing is not ranges of tokens that follow on from 0',
  );
  if (!Array.isArray(ranges) || !ranges.every(isFields) || ranges.length === 0) throw refusal;
  let reached = 0;
  return ranges.map(({ range, ...prices }) => {
    const [low, high] = Array.isArray(range) ? (range as unknown[]) : [];
    if (low !== reached || !Number.isSafeInteger(high) || Number(high) <= reached) throw refusal;
    reached = Number(high);
    const fields = { ...entry, ...prices };
    if (levelsBySuffix(fields).length > 1 || REQUEST_FIELD in prices) {
      throw new Unpriceable('It has tiers of two kinds');
    }
    return { above: Number(low), fields };
  });
}

/** A cost that no part can carry would be given away. */
function refuseOtherCosts(fields: Fields): void {
  const isPerplexity = fields.litellm_provider === 'perplexity';
  const others = Object.keys(fields).filter((name) => {
    if (!/cost|pric|multiplier/.test(name) || fields[name] === 0 || fields[name] === null)
      return false;
    if (name === REQUEST_FIELD || TOKEN_FIELDS.has(SIZE_TIER.exec(name)?.[1] ?? name)) return false;
    // Its models search in every call.
    if (isPerplexity && name.startsWith('search_context_')) return true;
    return !BESIDE_THE_CALL.some((pattern) => pattern.test(name));
  });
  if (others.length > 0) {
    throw new Unpriceable(
      `It has a cost that is not by text or audio token: ${others.join(', ').slice(0, 200)}`,
    );
  }
}

function partsOf(fields: Fields, hasRequestFee: boolean): PartPrices {
  const parts = new Map<string, bigint>();
  for (const [part, { field, fallback = '' }] of Object.entries(PARTS)) {
    const picos = picosOf(fields, field) ?? parts.get(fallback) ?? 0n;
    if (picos >= IMPLAUSIBLE_PICOS) {
      throw new Unpriceable(`Its ${field} is 0.001 or more, which looks like a wrong unit`);
    }
    parts.set(part, picos);
  }
  const mode = String(fields.mode);
  const [input, output] = [parts.get('input'), parts.get('output')];
  if (!input && !output) throw new Unpriceable('It has no price for tokens, and would be free');
  if (MODES_OF_OTHER_UNITS.includes(mode)) {
    throw new Unpriceable(`Its mode is ${mode}, and it has no price for what that makes`);
  }
  const paysByRequest = hasRequestFee && fields.input_cost_per_token === 0;
  if (!input && !paysByRequest) throw new Unpriceable('Its input would be free');
  if (!output && !MODES_WITHOUT_OUTPUT.includes(mode))
    throw new Unpriceable('Its output would be free');
  return parts;
}

function picosOf(fields: Fields, field: string): bigint | undefined {
  const given = fields[field];
  if (given === undefined || given === null) return undefined;
  const price = parsePrice(given);
  const fault = price ? priceFault(price) : 'must be a number';
  if (!price || fault) throw new Unpriceable(`Its ${field} ${fault}`);
  return toPicos(price);
}
