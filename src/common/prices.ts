import { type Decimal, formatDecimal, largest, parseDecimal, powerOfTen } from './amounts';

/** Prices are exact to 12 decimals, six more than an amount. */
export const PICOS_PER_MICRO = 1_000_000n;

/** What each part of a call costs for one unit, such as a token, in trillionths of a credit. */
export type PartPrices = ReadonlyMap<string, bigint>;

/** How many units of each part a call used. */
export type Usage = ReadonlyMap<string, Decimal>;

export interface Tier {
  /** The tier applies once the counts of the parts in `of` add up to more than this. */
  readonly above: number;
  readonly of: readonly string[];
  readonly parts: PartPrices;
}

export interface Price {
  /** For each of `count`. */
  readonly unitPicos: bigint;
  readonly parts?: PartPrices;
  /** Lowest first. */
  readonly tiers?: readonly Tier[];
}

/** Providers report these only when a call has some, and otherwise count them in the main two. */
const TOKEN_REFINEMENTS = new Set([
  'cache_read',
  'cache_write',
  'cache_write_1h',
  'audio_input',
  'reasoning',
  'audio_output',
]);

/** Why this usage cannot be priced: the field at fault, and the end of a sentence about it. */
export function usageFault({ parts, tiers }: Price, usage: Usage | undefined) {
  if (!parts) return usage && { param: 'usage', fault: 'cannot be used: this rate has no parts' };
  const names = () => [...parts.keys()].join(', ');
  if (!usage) return { param: 'usage', fault: `is required: this rate has the parts ${names()}` };
  for (const name of usage.keys()) {
    if (parts.has(name)) continue;
    return { param: `usage.${name}`, fault: `is not a part of this rate, which has ${names()}` };
  }
  for (const [name, picos] of parts) {
    if (usage.has(name) || TOKEN_REFINEMENTS.has(name)) continue;
    const matters =
      picos > 0n || tiers?.some((tier) => tier.parts.get(name) || tier.of.includes(name));
    if (matters) return { param: `usage.${name}`, fault: 'is required; send 0 if none was used' };
  }
  return undefined;
}

/** The exact cost, rounded once, half up, and never down to 0: billable work is not free. */
export function costMicros(price: Price, count: Decimal, usage?: Usage): bigint {
  let { scale } = count;
  for (const used of usage?.values() ?? []) scale = Math.max(scale, used.scale);
  let total = atScale(count, scale) * price.unitPicos;
  if (usage) {
    const parts = tierFor(price, usage, scale)?.parts ?? price.parts;
    for (const [name, used] of usage) total += atScale(used, scale) * (parts?.get(name) ?? 0n);
  }
  if (total === 0n) return 0n;
  const divisor = atScale({ units: PICOS_PER_MICRO, scale: 0 }, scale);
  return largest((total + divisor / 2n) / divisor, 1n);
}

function tierFor({ tiers }: Price, usage: Usage, scale: number): Tier | undefined {
  return tiers?.findLast(({ above, of }) => {
    const counts = of.flatMap((name) => usage.get(name) ?? []);
    const sum = counts.reduce((units, count) => units + atScale(count, scale), 0n);
    return sum > atScale({ units: BigInt(above), scale: 0 }, scale);
  });
}

function atScale({ units, scale }: Decimal, wanted: number): bigint {
  return scale === wanted ? units : units * powerOfTen(wanted - scale);
}

// As they are stored. Numbers are strings, which JSON carries exactly at any size.

type StoredParts = Record<string, string>;

export interface StoredPrice {
  unitPicos: string;
  parts?: StoredParts;
  tiers?: { above: number; of: readonly string[]; parts: StoredParts }[];
}

export type StoredUsage = Record<string, string>;

const storeParts = (parts: PartPrices): StoredParts =>
  Object.fromEntries([...parts].map(([name, picos]) => [name, String(picos)]));

const readParts = (parts: StoredParts): PartPrices =>
  new Map(Object.entries(parts).map(([name, picos]) => [name, BigInt(picos)]));

export function storePrice({ unitPicos, parts, tiers }: Price): StoredPrice {
  return {
    unitPicos: String(unitPicos),
    parts: parts && storeParts(parts),
    tiers: tiers?.map((tier) => ({ ...tier, parts: storeParts(tier.parts) })),
  };
}

export function readPrice({ unitPicos, parts, tiers }: StoredPrice): Price {
  return {
    unitPicos: BigInt(unitPicos),
    parts: parts && readParts(parts),
    tiers: tiers?.map((tier) => ({ ...tier, parts: readParts(tier.parts) })),
  };
}

export function storeUsage(usage: Usage): StoredUsage {
  return Object.fromEntries([...usage].map(([name, count]) => [name, formatDecimal(count)]));
}

export function readUsage(stored: StoredUsage): Usage {
  return new Map(Object.entries(stored).map(([name, count]) => [name, readCount(count)]));
}

export function readCount(text: string): Decimal {
  const count = parseDecimal(text);
  if (!count) throw new Error('A stored count is not a number');
  return count;
}
