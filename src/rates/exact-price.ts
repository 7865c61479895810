import { type Decimal, MAX_MICROS, parseDecimal, powerOfTen } from '../common/amounts';
import { PICOS_PER_MICRO } from '../common/prices';

export const MAX_TIERS = 8;

const DECIMALS = 12;

/** The most that a JSON number always carries exactly. */
const DIGITS = 15;

/** Reads a number or a decimal string. A number that floating point has just missed is that number. */
export function parsePrice(given: unknown): Decimal | undefined {
  if (typeof given !== 'number' || !Number.isFinite(given)) return parseDecimal(given);
  const nearest = Number(given.toPrecision(DIGITS));
  const isNoise = Math.abs(given - nearest) <= 2 * Number.EPSILON * Math.abs(given);
  return parseDecimal(isNoise ? nearest : given);
}

/** Why this cannot be a price, as the end of a sentence; `undefined` if it can. */
export function priceFault(price: Decimal): string | undefined {
  if (price.units < 0n) return 'must not be negative';
  if (price.scale > DECIMALS) return `must have at most ${DECIMALS} decimal places`;
  if (toPicos(price) > MAX_MICROS * PICOS_PER_MICRO) return 'must be at most 999,999,999.999999';
  return String(price.units).length > DIGITS
    ? `must have at most ${DIGITS} significant digits`
    : undefined;
}

export const toPicos = ({ units, scale }: Decimal): bigint => units * powerOfTen(DECIMALS - scale);
