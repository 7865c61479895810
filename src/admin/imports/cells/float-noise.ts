/** Far below the ledger's millionth, and above what a long run of float additions leaves. */
const NOISE = 1e-9;

/** With fewer digits, a number that happens to fit a 4-byte float was meant as it is written. */
const PRINTED_FLOAT = /^\d{15,}$/;

/**
 * The amount that a float column meant, such as 12.3 for 12.300000000000001. A plain decimal whose
 * further places are more than noise comes back as it is, to be refused.
 */
export function withoutFloatNoise(plain: string): string {
  if (!/\.\d{6}0*[1-9]/.test(plain)) return plain;
  const value = Number(plain);
  const rounded = value.toFixed(6);
  const toleratedError = Math.max(NOISE, 2 * Number.EPSILON * value);
  if (value < 1e9 && Math.abs(value - Number(rounded)) < toleratedError) return rounded;

  if (!PRINTED_FLOAT.test(plain.replace('.', '').replace(/^0+|0+$/g, ''))) return plain;
  const single = Math.fround(value);
  if (Math.abs(single - value) > 1e-14 * value) return plain;
  const shortestFirst = [0, 1, 2, 3, 4, 5, 6].map((places) => value.toFixed(places));
  return shortestFirst.find((text) => Math.fround(Number(text)) === single) ?? plain;
}
