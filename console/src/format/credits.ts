import { formatCredits, MAX_MICROS, parseDecimal, toMicros } from '../../../src/common/amounts';

/** Credits as the API sends them, or millionths. All arithmetic is done on the latter. */
export type Amount = number | bigint;

export function microsOf(amount: Amount): bigint {
  return typeof amount === 'bigint' ? amount : toMicros(parseDecimal(amount.toFixed(6))!)!;
}

/** What someone typed, in millionths, if it is an amount of 0 or more that the wallet can hold. */
export function readAmount(text: string): bigint | undefined {
  const decimal = /e/i.test(text) ? undefined : parseDecimal(text.trim().replace(/^\./, '0.'));
  const micros = decimal && toMicros(decimal);
  return micros !== undefined && micros >= 0n && micros <= MAX_MICROS ? micros : undefined;
}

/** How many decimal places show the amount exactly; at least two, as for money. */
export function placesOf(amount: Amount): number {
  return Math.max(2, formatCredits(microsOf(amount)).split('.')[1]?.length ?? 0);
}

/** Always with a decimal point, whatever the browser's language: amounts are typed that way too. */
export function showCredits(amount: Amount, { signed = false, places = placesOf(amount) } = {}) {
  const micros = microsOf(amount);
  const [whole = '', fraction = ''] = formatCredits(micros < 0n ? -micros : micros).split('.');
  const sign = micros < 0n ? '−' : signed && micros > 0n ? '+' : '';
  return `${sign}${BigInt(whole).toLocaleString('en-US')}.${fraction.padEnd(places, '0')}`;
}

export const showCount = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export function sumOf<Field extends string>(rows: Record<Field, number>[], field: Field): bigint {
  return rows.reduce((sum, row) => sum + microsOf(row[field]), 0n);
}
