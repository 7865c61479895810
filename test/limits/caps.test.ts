import { eventsOf } from '../events/feed';
import { ARTICLE, bodyOf, expectError, expectInvalid, inParallel, unique } from '../support';
import { DAY, startLimited } from './limited';

const NOON = '2035-01-10T12:00:00Z';
const MIDNIGHT = '2035-01-11T00:00:00.000Z';
const WEEK_LONG = { ttl_seconds: 7 * DAY };

let wallet, other, clock, setClock, product, newProduct, newUser, verify;
beforeAll(async () => {
  const started = await startLimited();
  ({ wallet, clock, setClock, product, newProduct, newUser, verify } = started);
  other = await started.startAnother();
});
beforeEach(() => setClock(NOON));

async function cappedAt(credits, fields = {}) {
  const user = await newUser(1000);
  await bodyOf(user.setCap('daily', { credits, ...fields }));
  return user;
}
const spentBy = async (user, query?) => (await user.caps(query))[0].spent;
const charge = async (user, count, fields?) => {
  const charged = await bodyOf(user.deduct({ count, ...fields }));
  expect(charged.allowed).toBe(true);
  return { transaction_id: charged.transactionId };
};
const hold = async (user, count, fields?) => (await bodyOf(user.hold({ count, ...fields }))).holdId;
const isAllowed = async (user, fields?) => (await user.deduct(fields)).body.allowed;

test('every way to spend is denied alike, and keeps its key for later', async () => {
  const user = await cappedAt(5);
  const holdId = await hold(user, 3.5, WEEK_LONG);
  const work = { user_id: user.id, feature: ARTICLE, count: 2, idempotency_key: unique() };
  const cap = { name: 'daily', remaining: 1.5, resets_at: MIDNIGHT };
  const denial = { allowed: false, balanceBefore: 996.5, required: 2, cap };
  const post = (path, body) => bodyOf(product.caller.post(`/io/wallet/${path}`, body));

  expect(await post('deduct', work)).toEqual({ ...denial, reason: 'cap_reached' });
  expect((await post('deduct/batch', { items: [work] })).results).toEqual([
    { ...denial, reason: 'cap_reached' },
  ]);
  expect(await post('quote', work)).toEqual({
    allowed: false,
    required: 2,
    reason: 'cap_reached',
    cap,
  });
  expectError(await user.hold(work), 402, 'cap_reached', denial);
  expectError(await user.extend(holdId, { count: 5.5 }), 402, 'cap_reached', denial);
  expect((await bodyOf(user.readHold(holdId))).held).toBe(3.5);

  await clock.advance(DAY);
  expect(await post('deduct', work)).toMatchObject({ allowed: true, deducted: 2 });
  expect((await bodyOf(user.hold(work))).held).toBe(2);
});

test('a short balance is told apart, and the cap that resets last is named', async () => {
  const user = await newUser(1);
  await bodyOf(user.setCap('daily', { credits: 2 }));
  await bodyOf(user.setCap('monthly', { credits: 3, period: 'month' }));
  const denials = await inParallel(3, (index) => bodyOf(user.deduct({ count: 2 + index })));
  expect(denials.map(({ reason, cap }) => [reason, cap?.name])).toEqual([
    ['insufficient_balance', undefined],
    ['cap_reached', 'daily'],
    ['cap_reached', 'monthly'],
  ]);
});

test('hundreds of charges, batch items and holds on two instances stop exactly at the cap', async () => {
  const user = await cappedAt(137);
  const answers = await inParallel(300, async (index) => {
    const caller = (index % 2 ? wallet : other).withKey(product.key);
    if (index % 5 === 0) {
      const items = Array(3).fill({ user_id: user.id, feature: ARTICLE });
      return (await bodyOf(caller.post('/io/wallet/deduct/batch', { items }))).results;
    }
    return (await user.via(caller)[index % 5 < 3 ? 'deduct' : 'hold']()).body;
  });
  const denied = answers.flat().filter(({ allowed }) => !allowed);
  expect(denied).toHaveLength(420 - 137);
  expect(new Set(denied.map(({ cap }) => cap.remaining))).toEqual(new Set([0]));
  expect([await spentBy(user), await user.balance()]).toEqual([137, 863]);
  expect((await eventsOf(wallet, user)).filter(({ type }) => type === 'cap.reached')).toHaveLength(
    1,
  );
});

test('a cap that is set among parallel charges misses none of them', async () => {
  const user = await newUser(1000);
  const elsewhere = user.via(other.withKey(product.key));
  await inParallel(6, async (worker) => {
    for (let round = 0; round < 12; round += 1) {
      // A change of filter counts the entries again.
      const features = round % 2 ? ['blog.*'] : [ARTICLE];
      if (worker === 0) await bodyOf(user.setCap('daily', { credits: 500, features }));
      else await charge(worker % 2 ? user : elsewhere, 1);
    }
  });
  expect(await spentBy(user)).toBe(60);
});

test('a cap that is set in the middle of a period counts what that period has spent', async () => {
  const user = await newUser(1000);
  const yesterdays = [await charge(user, 100), await hold(user, 50, WEEK_LONG)];
  await clock.advance(DAY);
  await bodyOf(user.refund(yesterdays[0]));
  await bodyOf(user.capture(yesterdays[1]));
  await bodyOf(user.refund({ ...(await charge(user, 4)), credits: 1 }));
  await bodyOf(user.capture(await hold(user, 9), { count: 2 }));
  await bodyOf(user.release(await hold(user, 30)));
  await bodyOf(user.extend(await hold(user, 1), { count: 2 }));
  await bodyOf(user.adjust({ credits: -200 }));

  expect(await bodyOf(user.setCap('daily', { credits: 10 }))).toMatchObject({
    spent: 7,
    remaining: 3,
  });
  expect([await isAllowed(user, { count: 3.000001 }), await isAllowed(user, { count: 3 })]).toEqual(
    [false, true],
  );
  expect(await bodyOf(user.setCap('daily', { credits: 8 }))).toMatchObject({
    spent: 10,
    remaining: 0,
  });
  expect(await bodyOf(user.setCap('daily', { credits: 8, period: 'week' }))).toMatchObject({
    spent: 60,
  });
});

test("a refund gives room back today, and yesterday's makes none", async () => {
  const user = await cappedAt(10);
  const yesterdays = await charge(user, 10);
  await clock.advance(DAY);
  const todays = await charge(user, 10);
  await bodyOf(user.refund(yesterdays));
  expect(await isAllowed(user)).toBe(false);
  await bodyOf(user.refund({ ...todays, credits: 4 }));
  expect(await user.caps()).toMatchObject([{ spent: 6, remaining: 4 }]);
});

test.each(['before', 'after'])(
  'a hold that crosses midnight counts once, under a cap that is set %s it',
  async (when) => {
    const user = when === 'before' ? await cappedAt(10) : await newUser(1000);
    const [captured, released] = [await hold(user, 4, WEEK_LONG), await hold(user, 3, WEEK_LONG)];
    await hold(user, 3, { ttl_seconds: DAY + 60 });
    await clock.advance(DAY);
    await bodyOf(user.setCap('daily', { credits: 10 }));
    await charge(user, 10);
    expectError(await user.extend(captured, { count: 5 }), 402, 'cap_reached');

    await bodyOf(user.release(released));
    await bodyOf(user.extend(captured, { count: 7 }));
    const { transactionId } = await bodyOf(user.capture(captured, { count: 20 }));
    await bodyOf(user.refund({ transaction_id: transactionId, credits: 2 }));
    await clock.advance(60);
    expect([await spentBy(user), await isAllowed(user)]).toEqual([10, false]);
  },
);

test('a hold that lapses gives its room back, and its late capture takes it again', async () => {
  const user = await cappedAt(10);
  const holdId = await hold(user, 10, { ttl_seconds: 60 });
  await clock.advance(60);
  expect(await spentBy(user)).toBe(0);
  await charge(user, 10);
  await bodyOf(user.capture(holdId));
  expect(await user.caps()).toMatchObject([{ spent: 20, remaining: 0 }]);
});

test('a cap refuses no replay, no capture and nothing that is free', async () => {
  await wallet.setRate('test.free', 0);
  const user = await cappedAt(5);
  const key = { idempotency_key: unique() };
  const [first, holdId] = [await charge(user, 2, key), await hold(user, 3, key)];
  await bodyOf(user.setCap('daily', { credits: 0 }));
  expect([await charge(user, 2, key), await hold(user, 3, key)]).toEqual([first, holdId]);
  await charge(user, 1, { feature: 'test.free' });
  await bodyOf(user.extend(holdId, { ttl_seconds: 3600 }));
  expect((await bodyOf(user.capture(holdId, { count: 8 }))).deducted).toBe(8);
  expect(await spentBy(user)).toBe(10);
});

test.each(['before', 'after'])('filters that are set %s the charges count alike', async (when) => {
  await wallet.setRate('test.other', 1);
  const user = await newUser(1000);
  const whole = user.via(wallet.service);
  const filters = {
    all: {},
    ann: { member: 'ann' },
    blog: { features: ['blog.*'] },
    each: { member: '*' },
    exact: { features: ['test.other', 'blog'] },
    joint: { product: product.product, features: ['test.*'], member: 'bob' },
    product: { product: product.product },
  };
  const setCaps = async () => {
    for (const [name, filter] of Object.entries(filters)) {
      await bodyOf(whole.setCap(name, { credits: 100, ...filter }));
    }
  };
  if (when === 'before') await setCaps();
  await charge(user, 1, { member: 'ann' });
  await charge(user, 2, { member: 'bob', feature: 'test.other' });
  await charge(user.via((await newProduct()).caller), 4, { member: 'bob', feature: 'test.other' });
  await hold(whole, 8);
  if (when === 'after') await setCaps();

  const spent = (await whole.caps()).map(({ name, spent }) => [name, spent]);
  expect(Object.fromEntries(spent)).toEqual({
    all: 15,
    ann: 1,
    blog: 9,
    each: 8,
    exact: 6,
    joint: 2,
    product: 3,
  });
  expect((await whole.caps({ member: 'bob' }))[3]).toMatchObject({ name: 'each', spent: 6 });
});

test('* gives each member that much, and charges that name none count as one', async () => {
  const user = await cappedAt(2, { member: '*' });
  const members = ['ann', 'bob', undefined];
  const allowed = await inParallel(15, (index) => isAllowed(user, { member: members[index % 3] }));
  expect(
    members.map((_, at) => allowed.filter((is, index) => is && index % 3 === at).length),
  ).toEqual([2, 2, 2]);
  expect([await spentBy(user, { member: 'ann' }), await spentBy(user, { member: 'eve' })]).toEqual([
    2, 0,
  ]);
});

test('a cap that is deleted stops nothing, and counts all of the period when it returns', async () => {
  const user = await cappedAt(1);
  await charge(user, 1);
  await bodyOf(user.deleteCap('daily'));
  await charge(user, 5);
  expect(await bodyOf(user.setCap('daily', { credits: 7 }))).toMatchObject({ spent: 6 });
});

test.each([
  ['a day of 23 hours', { time_zone: 'Europe/Berlin' }, '2035-03-24T23:00', '2035-03-25T22:00'],
  ['no midnight', { time_zone: 'America/Havana' }, '2035-03-10T05:00', '2035-03-11T05:00'],
  [
    'a zone at :45',
    { time_zone: 'Asia/Kathmandu', period: 'week' },
    '2035-01-07T18:15',
    '2035-01-14T18:15',
  ],
  [
    'the 31st',
    { period: 'month', starts_at: '2035-01-31T09:00:00Z' },
    '2035-02-28T09:00',
    '2035-03-31T09:00',
  ],
  [
    '29 February',
    { period: 'year', starts_at: '2032-02-29T00:00:00Z' },
    '2035-02-28T00:00',
    '2036-02-29T00:00',
  ],
])('a period starts and ends to the millisecond with %s', async (_, schedule, from, to) => {
  const [startMs, endMs] = [from, to].map((time) => Date.parse(`${time}Z`));
  const at = (timeMs) => setClock(new Date(timeMs).toISOString());
  await at(startMs - 1);
  const user = await newUser(1000);
  await charge(user, 5);
  await at(startMs);
  await charge(user, 1);
  const cap = await bodyOf(user.setCap('any', { credits: 1, ...schedule }));
  expect([cap.spent, Date.parse(cap.resets_at)]).toEqual([1, endMs]);
  await at(endMs - 1);
  expect(await isAllowed(user)).toBe(false);
  await at(endMs);
  expect([await isAllowed(user), await isAllowed(user)]).toEqual([true, false]);
});

test('a wallet has at most 1,000 caps', async () => {
  const user = await cappedAt(5, { member: 'ann' });
  await wallet.database.query(
    `WITH copied AS (
       INSERT INTO caps SELECT user_id, n, owner, limit_micros, period, time_zone, starts_at, product, features, n
       FROM caps, generate_series(1, 998) n WHERE user_id = $1)
     UPDATE wallets SET terms = terms || '{"capCount": 999}' WHERE user_id = $1`,
    [user.id],
  );
  const answers = await inParallel(4, (index) => user.setCap(`last-${index}`, { credits: 1 }));
  const refused = answers.filter(({ status }) => status !== 200);
  expect(refused).toHaveLength(3);
  refused.forEach((answer) => expectInvalid(answer, 'name'));
  await bodyOf(user.setCap('daily', { credits: 6 }));
  expect(await user.caps()).toHaveLength(1000);
});

test('denials are counted in the metrics', async () => {
  const denials = async () =>
    Number(
      /kind="deduct",outcome="cap_reached"\} (\d+)/.exec(
        (await wallet.admin.get('/metrics')).body,
      )?.[1] ?? 0,
    );
  const [user, before] = [await cappedAt(0), await denials()];
  await user.deduct();
  expect(await denials()).toBe(before + 1);
});

test('verify accepts all of the above, and finds each kind of wrong total', async () => {
  const tamperings = {
    lowered: `UPDATE cap_totals SET periods = replace(periods::text, '"3000000"', '"2999999"')::json`,
    emptied: `UPDATE cap_totals SET periods = '[]'`,
    gone: 'DELETE FROM cap_totals',
    moved: `UPDATE cap_totals SET member = 'bob'`,
    unseen: `UPDATE wallets SET terms = NULL`,
    overpaid: 'UPDATE allowances SET paid_micros = paid_micros - 1',
  };
  await setClock('2037-01-01T00:00:00Z');
  const ids = Object.keys(tamperings).sort();
  for (const id of ids) {
    const user = await newUser(10, id);
    await bodyOf(user.setCap('daily', { credits: 5, member: '*' }));
    await bodyOf(user.setAllowance('plan', { credits: 5 }));
    await charge(user, 3, { member: 'ann' });
  }
  expect(await verify()).toMatchObject({ code: 0 });

  for (const id of ids) await wallet.database.query(`${tamperings[id]} WHERE user_id = $1`, [id]);
  const { code, stdout, stderr } = await verify();
  expect([code, ids.filter((id) => (stdout + stderr).includes(id))]).toEqual([1, ids]);
});
