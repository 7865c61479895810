/** Credits as the API sends them, or millionths. All arithmetic is done on the latter. */
export type Amount = number | bigint;

export function microsOf(amount: Amount): bigint {
  return typeof amount === 'bigint' ? amount : BigInt(amount.toFixed(6).replace('.', ''));
}

/** What someone typed, in millionths, if it is an amount of 0 or more that the wallet can hold. */
export function readAmount(text: string): bigint | undefined {
  const parts = /^(?=\.?\d)0*(\d{0,9})(?:\.(\d{1,6})0*)?$/.exec(text.trim());
  if (!parts) return undefined;
  const [, whole = '', fraction = ''] = parts;
  return BigInt(whole + fraction.padEnd(6, '0'));
}

/** Millionths as the API takes them: plain decimal text, exact at any size. */
export function formatCredits(micros: bigint): string {
  const digits = String(micros < 0n ? -micros : micros).padStart(7, '0');
  const text = `${digits.slice(0, -6)}.${digits.slice(-6)}`.replace(/\.?0{0,6}$/, '');
  return micros < 0n ? `-${text}` : text;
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

export function sumOf<Field extends string>(rows: Record<Field, number>[], field: Field): bigint {
  return rows.reduce((sum, row) => sum + microsOf(row[field]), 0n);
}
