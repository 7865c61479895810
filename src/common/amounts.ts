/** Amounts are whole millionths of a credit, held in `bigint`, from the edge in. */
export const MICROS_PER_CREDIT = 1_000_000n;

/** 999,999,999.999999 credits: 15 digits, the most that a JSON number always carries exactly. */
export const MAX_MICROS = 999_999_999_999_999n;

/** An exact decimal number: `units / 10^scale`, with no trailing zero after the point. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

// Enough for the smallest JSON number, written out.
const MAX_SCALE = 400;
const DECIMAL_TEXT = /^-?\d{1,40}(\.\d{1,400})?(e[+-]?\d{1,3})?$/i;

/** Reads a finite number, or a decimal string such as "2.5" or "5E-7". Anything else is `undefined`. */
export function parseDecimal(value: unknown): Decimal | undefined {
  if (typeof value === 'string') return DECIMAL_TEXT.test(value) ? fromText(value) : undefined;
  if (typeof value !== 'number' || !Number.isFinite(value)) return undefined;
  if (Number.isSafeInteger(value)) return { units: BigInt(value), scale: 0 };
  // The shortest text that reads back as this number is what the caller wrote.
  return fromText(String(value));
}

function fromText(text: string): Decimal | undefined {
  const [mantissa = '', exponent = '0'] = text.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  if (!/[1-9]/.test(mantissa)) return { units: 0n, scale: 0 };
  const digits = (whole + fraction).replace(/0+$/, '');
  const units = BigInt(digits);
  const scale = digits.length - whole.length - Number(exponent);
  if (Math.abs(scale) > MAX_SCALE) return undefined;
  return scale < 0 ? { units: units * powerOfTen(-scale), scale: 0 } : { units, scale };
}

/**
 * The millionth that a caller's floating point has just missed, as `3 * 1.1` misses 3.3. Any other
 * number stays as it is, and none becomes 0: a tiny price is not a free one.
 */
export function withoutFloatNoise(value: number): number {
  const nearest = Number(value.toFixed(6));
  // Two last places of the number itself, or what is left of the errors of a few larger ones.
  const tolerance = Math.max(2 * Number.EPSILON * Math.abs(value), 1e-11);
  return nearest !== 0 && Math.abs(value - nearest) <= tolerance ? nearest : value;
}

export function formatDecimal({ units, scale }: Decimal): string {
  if (scale === 0) return String(units);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const fraction = digits.slice(-scale).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && '.'}${fraction}`;
}

export function exceeds({ units, scale }: Decimal, limit: bigint): boolean {
  return units > limit * powerOfTen(scale);
}

/** The decimal in millionths, or `undefined` if it has more than six places. */
export function toMicros({ units, scale }: Decimal): bigint | undefined {
  return scale > 6 ? undefined : units * powerOfTen(6 - scale);
}

/** The JSON number for an amount. Exact up to `MAX_MICROS`: the division is correctly rounded. */
export function toCredits(micros: bigint): number {
  return Number(micros) / 1e6;
}

/** An amount as plain decimal text, exact at any size. */
export function formatCredits(micros: bigint): string {
  return formatDecimal({ units: micros, scale: 6 });
}

export const smallest = (left: bigint, right: bigint): bigint => (left < right ? left : right);
export const largest = (left: bigint, right: bigint): bigint => (left > right ? left : right);

const POWERS_OF_TEN: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  return (POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent));
}
