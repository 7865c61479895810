// What only staff do, in the manner of `writes.ts`.
import { refuse, toCredits, toMicros } from './answers';
import type { Books } from './books';
import { type Grant, total } from './purse';

export function voidGrant(books: Books, grant: Grant) {
  if (grant.expiresAtMs === Infinity) return refuse('invalid_request');
  const left = total(books.purse.expiring.filter(([each]) => each === grant));
  grant.isVoided = true;
  if (left > 0) books.world.note(grant.allowance ? 'an allowance voided' : 'a grant voided');
  return { voided: toCredits(left), balanceAfter: books.finish() };
}

export function importBalance(books: Books, { credits, expires_at, isPaid }) {
  const meaning = JSON.stringify([credits, expires_at, isPaid]);
  if (books.opening === meaning) return { new_rows: 0 };
  if (books.opening) return refuse('already_imported');
  books.opening = meaning;
  books.give(toMicros(credits), expires_at && Date.parse(expires_at), { isPaid });
  books.finish();
  return { new_rows: 1 };
}

export function erase(books: Books) {
  const isEmpty = books.purse.micros === 0 && books.openHolds.length === 0;
  return isEmpty ? {} : refuse('wallet_not_empty');
}
