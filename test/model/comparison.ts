import { bodyOf } from '../support';
import { toCredits, toMicros, toTime } from './reference/answers';
import { total } from './reference/purse';
import type { Run } from './run';

export async function expectSameBalance({ books, readBalance }) {
  const { balance, held, purse } = books;
  const expiring = purse.expiring.map(([grant, micros]) => ({
    credits: toCredits(micros),
    expires_at: toTime(grant.expiresAtMs),
  }));
  const shown = await bodyOf(readBalance());
  // Grants that end together may be listed apart or as one.
  expect({ ...shown, expiring: microsBy('expires_at', shown.expiring) }).toEqual({
    credits: Math.max(0, Math.floor(balance)),
    balance,
    held: toCredits(held),
    expiring: microsBy('expires_at', expiring),
  });
}

/** Everything that can be read about a wallet, at the end of a run. */
export async function expectSameBooks(run: Run, user) {
  const { books } = user;
  await expectSameBalance(user);
  expect(microsBy('type', await user.history())).toEqual(books.purse.movedByType);
  for (const { holdId, status, coins, expiresAtMs } of books.holds) {
    const open = status === 'open' && { held: toCredits(total(coins)) };
    expect(await bodyOf(user.readHold(run.serverIds[holdId]))).toMatchObject({
      status,
      expiresAt: toTime(expiresAtMs),
      ...open,
    });
  }
}

function microsBy(field, items) {
  const sums = {};
  for (const item of items.filter(({ credits }) => credits !== 0)) {
    sums[item[field]] = (sums[item[field]] ?? 0) + toMicros(item.credits);
  }
  return sums;
}
