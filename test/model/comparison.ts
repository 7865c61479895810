import { bodyOf, createCustomer, eventually } from '../support';
import { toCredits, toMicros, toTime } from './reference/answers';
import { FIGURES, KINDS } from './reference/finance';
import { total } from './reference/purse';
import type { Run } from './run';

/** What a wallet has now. */
export async function expectSameState(run: Run, user) {
  await expectSameBalance(user);
  if (user.books.caps.byName.size > 0) await expectSameCaps(run, user);
  if (run.isWatched) await expectSameReport(run);
}

export const readReport = (wallet) => bodyOf(wallet.admin.get('/admin/api/reports/balances'));

/** The report is of all wallets, so it is compared by how it has grown during the run. */
async function expectSameReport({ wallet, reportBefore, users, erased }: Run) {
  const report = await readReport(wallet);
  const all = [...users.map(({ books }) => books), ...erased];
  const tableOf = (microsOf) =>
    KINDS.flatMap((kind) =>
      Object.keys(FIGURES).map((figure) => `${kind} ${figure} ${microsOf(kind, figure)}`),
    );
  expect(
    tableOf(
      (kind, figure) => toMicros(report[kind][figure]) - toMicros(reportBefore[kind][figure]),
    ),
  ).toEqual(
    tableOf((kind, figure) =>
      all.reduce((sum, { finance }) => sum + finance.figure(kind, figure), 0),
    ),
  );
}

async function expectSameCaps({ wallet }: Run, { id, books }) {
  const { items } = await bodyOf(wallet.service.get(`/io/wallet/caps?user_id=${id}`));
  expect(items.map(({ name }) => name).sort()).toEqual([...books.caps.byName.keys()].sort());
  for (const item of items.filter(({ member }) => member !== '*')) {
    const { shown, spent } = books.caps.standing(books.caps.byName.get(item.name), {
      atMs: books.nowMs,
    });
    expect(item).toMatchObject({ ...shown, spent: toCredits(spent) });
  }
}

async function expectSameUsage({ wallet }: Run, { id, books }, from, to) {
  const query = new URLSearchParams({ user_id: id, from, to, group_by: 'feature,member' });
  const { items } = await bodyOf(wallet.service.get(`/io/wallet/usage?${query}`));
  const charges = books.charges.map((charge) => ({
    ...charge,
    credits: toCredits(total(charge.coins)),
  }));
  const group = ({ feature, member }) => `${feature} ${member ?? 'nobody'}`;
  expect(microsBy(group, items)).toEqual(microsBy(group, charges));
}

/** The events of a run. The feed is read up to an event that is made after all of them. */
export async function expectSameEvents({ wallet, feed, users, world }: Run) {
  const marker = await createCustomer(wallet, 1);
  await marker.adjust({ credits: -1 });
  const events = [];
  await eventually(async () => {
    const { items, nextCursor } = await bodyOf(wallet.service.get(`/io/wallet/events?${feed}`));
    feed.set('cursor', nextCursor);
    events.push(...items);
    return events.some(({ data }) => data.user_id === marker.id);
  });

  for (const { id, books } of users) {
    const own = events.filter(({ data }) => data.user_id === id);
    function describe({ type, timestamp, data, balance = data?.balance }) {
      if (!type.startsWith('balance.')) return `${timestamp} ${type}`;
      // A crossing in periods that were collapsed has the time and the balance of them all.
      return books.allowances.wereUsed ? type : `${timestamp} ${type} ${balance}`;
    }
    // The order of one moment's events is not promised.
    const told = own.map(describe).sort();
    const owed = books.events.owed.filter(({ isOptional }) => !isOptional).map(describe);
    const times = (list, event) => list.filter((each) => each === event).length;
    for (const event of books.events.owed.filter(({ isOptional }) => isOptional).map(describe)) {
      if (times(told, event) > times(owed, event)) owed.push(event);
    }
    expect(told).toEqual(owed.sort());
    const sequences = own.map(({ data }) => data.sequence);
    expect(sequences).toEqual([...new Set(sequences)].sort((a, b) => a - b));
    for (const { type } of own) world.note(type);
  }
}

async function expectSameBalance({ books, readBalance }) {
  const { balance, held, purse } = books;
  const expiring = purse.expiring.map(([grant, micros]) => ({
    credits: toCredits(micros),
    expires_at: toTime(grant.expiresAtMs),
  }));
  const shown = await bodyOf(readBalance());
  // Grants that end together may be listed apart or as one.
  expect({ ...shown, expiring: microsBy(expiryOf, shown.expiring) }).toEqual({
    credits: Math.max(0, Math.floor(balance)),
    balance,
    held: toCredits(held),
    expiring: microsBy(expiryOf, expiring),
  });
}

/** Everything that can be read about a wallet, at the end of a run. */
export async function expectSameBooks(run: Run, user) {
  const { books } = user;
  await expectSameState(run, user);
  await expectSameHistory(user);
  await expectSameUsage(run, user, run.timeAt(-1), toTime(books.nowMs + 1));
  for (const { holdId, status, coins, expiresAtMs } of books.holds) {
    const open = status === 'open' && { held: toCredits(total(coins)) };
    expect(await bodyOf(user.readHold(run.serverIds[holdId]))).toMatchObject({
      status,
      expiresAt: toTime(expiresAtMs),
      ...open,
    });
  }
}

export async function expectSameHistory({ books, history }) {
  const moved = microsBy(({ type }) => type, await history());
  const view = books.allowances.wereUsed ? collapsed : (sums) => sums;
  expect(view(moved)).toEqual(view(books.purse.movedByType));
}

/** The periods that an allowance has slept through may be one expiry and one grant. */
const collapsed = ({ grant = 0, expiry = 0, ...others }) => ({ ...others, kept: grant + expiry });

const expiryOf = ({ expires_at }) => expires_at;

function microsBy(groupOf, items) {
  const sums = {};
  for (const item of items.filter(({ credits }) => credits !== 0)) {
    sums[groupOf(item)] = (sums[groupOf(item)] ?? 0) + toMicros(item.credits);
  }
  return sums;
}
