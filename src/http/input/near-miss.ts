const plain = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Shorter names are one slip away from the `t` or `ts` that proxies and browsers add. */
const SHORTEST_MISTYPED = 4;

/** The field that an unknown name was probably meant to be, such as `user_id` for `userid`. */
export function nearestField(name: string, fields: Iterable<string>): string | undefined {
  const given = plain(name);
  return [...fields].find((field) => {
    const real = plain(field);
    if (given === real || `${given}id` === real) return true;
    return real.length >= SHORTEST_MISTYPED && isOneSlipApart(given, real);
  });
}

/** One character added, left out or replaced, or two neighbours swapped. */
function isOneSlipApart(one: string, other: string): boolean {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at += 1;
  const endsAlike = (skipped: number, skippedInOther: number) =>
    one.slice(at + skipped) === other.slice(at + skippedInOther);
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at] && endsAlike(2, 2);
  return endsAlike(1, 0) || endsAlike(0, 1) || endsAlike(1, 1) || isSwap;
}
