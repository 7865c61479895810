/** Longer ids are pasted, not typed, and each character costs two look-ups. */
const MAX_TYPED_LENGTH = 80;

/** Shorter ids are all a slip away from each other. */
const MIN_LENGTH = 4;

/** PostgreSQL folds only ASCII letters in an id, so other letters are tried in their usual cases. */
function inEachCase(id: string): string[] {
  const lower = id.toLowerCase();
  const capitalized = lower.replace(/(?<![\p{L}\p{M}])\p{L}/gu, (letter) => letter.toUpperCase());
  return [id, lower, id.toUpperCase(), capitalized].flatMap((each) => [
    each.normalize('NFC'),
    each.normalize('NFD'),
  ]);
}

/** What someone who gave this id may have meant, likeliest first. */
export function idsMeantBy(id: string): string[] {
  const characters = [...id];
  const isTyped = characters.length >= MIN_LENGTH && characters.length <= MAX_TYPED_LENGTH;
  const slips = (isTyped ? characters : []).flatMap((character, place) => [
    characters.toSpliced(place, 1).join(''),
    characters.toSpliced(place, 2, characters[place + 1] ?? '', character).join(''),
  ]);
  const unwrapped = id.replace(/^[\s"'<([]+|[\s"'>)\].,;:]+$|\p{Cf}/gu, '');
  // The name in an e-mail address, and the id after a provider's prefix.
  const parts = [unwrapped, unwrapped.split('@')[0], unwrapped.split('|').at(-1)];
  return [
    ...new Set([...inEachCase(id), ...parts.flatMap((part) => inEachCase(part ?? '')), ...slips]),
  ];
}

/** Whether `other` begins with `id`, or differs from it in at most two adjacent characters. */
export function resembles(id: string, other: string): boolean {
  const [given, found] = [id.toLowerCase(), other.toLowerCase()];
  if (given.length < MIN_LENGTH - 1) return false;
  let start = 0;
  while (start < given.length && given[start] === found[start]) start += 1;
  if (start === given.length) return true;
  let end = 0;
  const shorter = Math.min(given.length, found.length);
  while (start + end < shorter && given.at(-1 - end) === found.at(-1 - end)) end += 1;
  return start + end >= MIN_LENGTH && Math.max(given.length, found.length) - start - end <= 2;
}
