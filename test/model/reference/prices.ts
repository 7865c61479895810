/** More places than any count or price has, so that every product of the two is a whole number. */
const PLACES = 15;
const MICRO = 10n ** BigInt(2 * PLACES - 6);

/** A number as it is written, such as `1.25e-7`, times ten to the power of `PLACES`. */
function exactly(number: number) {
  const [digits, exponent] = number.toExponential().split('e');
  const [whole, fraction = ''] = digits.split('.');
  return BigInt(whole + fraction) * 10n ** BigInt(PLACES + Number(exponent) - fraction.length);
}

const sum = (terms: bigint[]) => terms.reduce((left, right) => left + right, 0n);

/** Whether a request has usage just when its rate has parts. */
export const fits = (rate, { usage }) => Boolean(rate.parts) === Boolean(usage);

export function tierOf(rate, usage = {}) {
  return (rate.tiers ?? [])
    .filter(({ above, of }) => sum(of.map((part) => exactly(usage[part] ?? 0))) > exactly(above))
    .sort((a, b) => a.above - b.above)
    .at(-1);
}

/** What a charge costs, in millionths. */
export function cost(rate, { count, usage = {} }) {
  const { parts } = tierOf(rate, usage) ?? rate;
  const exact = sum([
    exactly(count) * exactly(rate.credits ?? 0),
    ...Object.keys(usage).map((part) => exactly(usage[part]) * exactly(parts[part])),
  ]);
  return exact === 0n ? 0 : Math.max(1, Number((exact + MICRO / 2n) / MICRO));
}
