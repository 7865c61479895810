import {
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  startWallet,
  unique,
} from '../support';
import { deplete, eventsOf, feedPath, fillOutbox, readFeed } from './feed';

const DAY = 86_400;

let wallet, clock;
beforeAll(async () => {
  wallet = await startWallet();
  clock = await freezeClock(wallet.database);
});

const read = (query = {}) => wallet.service.get(feedPath(query));
const usersIn = ({ items }) => items.map(({ data }) => data.user_id);
const count = async (table: string) =>
  Number((await wallet.database.query(`SELECT count(*) FROM ${table}`))[0].count);

test('an empty feed gives a cursor, and the very next read has the event of a write', async () => {
  const empty = await bodyOf(read());
  expect(empty).toEqual({ items: [], nextCursor: expect.any(String) });
  const user = await deplete(wallet);
  const page = await bodyOf(read({ cursor: empty.nextCursor }));
  expect(page.items).toEqual([
    {
      id: expect.stringMatching(/^evt_\w+$/),
      type: 'balance.depleted',
      timestamp: clock.in(0),
      data: { user_id: user.id, balance: 0, sequence: 1, held: 0, threshold: null },
    },
  ]);
  expect(await bodyOf(read({ cursor: page.nextCursor }))).toEqual({ ...page, items: [] });
});

test('pages of any size give the same events, and a filter only those of its types', async () => {
  const { cursor } = await readFeed(wallet);
  const user = await deplete(wallet);
  await wallet.fund(user.id, 1);
  await bodyOf(wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'Fraud' }));
  const all = await readFeed(wallet, { cursor });
  expect(all.items).toHaveLength(3);
  expect(await readFeed(wallet, { cursor, limit: 1 })).toEqual(all);
  const type = 'wallet.suspended,balance.depleted,wallet.suspended';
  expect(await readFeed(wallet, { cursor, type, limit: 1 })).toEqual({
    items: [all.items[0], all.items[2]],
    cursor: all.cursor,
  });
  // A reader of a rare type keeps up too, so that its cursor never grows old.
  expect(await readFeed(wallet, { cursor, type: 'cap.reached' })).toEqual({ ...all, items: [] });
  expectInvalid(await read({ type: 'balance.lo' }), 'type');
});

test('an event that commits late comes after the cursor of those that overtook it', async () => {
  const { cursor: start } = await readFeed(wallet);
  const slow = await wallet.database.connect();
  await slow.query('BEGIN');
  await fillOutbox(slow, 'a-late', 1);
  const quick = await deplete(wallet);
  const before = await readFeed(wallet, { cursor: start });
  await slow.query('COMMIT');
  const after = await readFeed(wallet, { cursor: before.cursor });
  expect([usersIn(before), usersIn(after)]).toEqual([[quick.id], ['a-late0']]);
});

test('a relay that stopped before it emptied the outbox leaves no copy', async () => {
  await fillOutbox(wallet.database, 'twice', 2);
  await readFeed(wallet);
  await fillOutbox(wallet.database, 'twice', 3);
  const events = await eventsOf(wallet, { id: 'twice0' });
  expect(events.map(({ data }) => data.sequence)).toEqual([1, 2, 3]);
  expect(await count('event_outbox')).toBe(0);
});

test("readers on two instances miss nothing, and see each wallet's events in order", async () => {
  const other = await startWallet({ database: wallet.database });
  let { cursor } = await readFeed(wallet);
  const users = await inParallel(6, () => createCustomer(wallet, 1));
  // More than one step of the relay, for some wallets alone.
  await fillOutbox(wallet.database, unique('many'), 1200, 2);
  const writing = Promise.all(
    users.map(async (user, index) => {
      for (let round = 0; round < 5; round++) {
        await bodyOf(user.via((index % 2 ? wallet : other).service).deduct());
        await wallet.fund(user.id, 1);
      }
    }),
  );
  const latest = new Map();
  let seen = 0;
  await eventually(async () => {
    const pages = await Promise.all([other, wallet].map((each) => readFeed(each, { cursor })));
    const page = pages[seen % 2];
    for (const { data } of page.items)
      latest.set(data.user_id, [...(latest.get(data.user_id) ?? []), data.sequence]);
    cursor = page.cursor;
    return (seen += page.items.length) >= 1260;
  });
  await writing;
  expect(seen).toBe(1260);
  for (const sequences of latest.values())
    expect(sequences).toEqual(sequences.map((_, n) => n + 1));
  await other.stop();
});

test('the feed needs both of its scopes', async () => {
  const readWith = async (scopes) =>
    (await createProductKey(wallet, { scopes })).caller.get(feedPath());
  expectError(await readWith(['read']), 403, 'scope_not_enabled');
  expectError(await readWith(['events']), 403, 'scope_not_enabled');
  expect((await readWith(['events', 'read'])).status).toBe(200);
});

test.each(['x', '1', '-1_1', '01_1', '0_1', `${'9'.repeat(30)}_1`, '999999_1'])(
  'the cursor %s is refused',
  async (cursor) => expectError(await read({ cursor }), 400, 'invalid_cursor'),
);

test('a cursor from before a restore is refused, also once new events have passed it', async () => {
  const kept = await readFeed(wallet);
  const lost = await deplete(wallet);
  const { cursor } = await readFeed(wallet);
  await wallet.database.query('DELETE FROM events WHERE user_id = $1', [lost.id]);
  expectError(await read({ cursor }), 400, 'invalid_cursor');

  const users = [await deplete(wallet), await deplete(wallet)];
  const refused = await read({ cursor });
  expectError(refused, 400, 'invalid_cursor');
  expect(refused.body.message).toMatch(/restore/);
  expect(usersIn(await readFeed(wallet, { cursor: kept.cursor })).sort()).toEqual(
    users.map(({ id }) => id).sort(),
  );
});

test('events go after 30 days; only a cursor that would miss some is refused', async () => {
  const behind = await readFeed(wallet);
  await fillOutbox(wallet.database, 'old', 1500);
  await eventually(async () => (await count('event_outbox')) === 0);
  const caughtUp = await readFeed(wallet, { type: 'cap.reached' });
  await clock.advance(2 * DAY);
  const recent = await deplete(wallet);
  await readFeed(wallet, { type: 'cap.reached' });
  await clock.advance(29 * DAY);

  await eventually(async () => (await count('events')) === 2);
  expect(usersIn(await readFeed(wallet))).toEqual([recent.id]);
  expect(usersIn(await readFeed(wallet, { cursor: caughtUp.cursor }))).toEqual([recent.id]);
  const refused = await read({ cursor: behind.cursor });
  expectError(refused, 400, 'invalid_cursor');
  expect(refused.body.message).toMatch(/30 days/);
});
