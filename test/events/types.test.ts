import { act } from '../admin/staff';
import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  startWallet,
} from '../support';
import { deliver, startStripe } from '../support/stripe';
import { eventsOf, setThreshold } from './feed';

const DAY = 86_400;

let stripe, wallet, withDefault, clock, product;
beforeAll(async () => {
  stripe = await startStripe();
  const env = { ...stripe.env, WALLET_SWEEP_INTERVAL_MS: '100' };
  wallet = await startWallet({ env });
  withDefault = await startWallet({ env: { WALLET_LOW_BALANCE: '3' }, database: wallet.database });
  clock = await freezeClock(wallet.database, Date.parse('2035-01-10T12:00:00Z'));
  product = await createProductKey(wallet);
});

/** A user whose `news()` gives the events since it was last called. */
async function watched(credits: number, threshold?: number) {
  const user = await createCustomer(wallet, credits, product.caller);
  if (threshold !== undefined) await setThreshold(wallet, user, threshold);
  let seen = 0;
  async function news(atLeast = 0) {
    const all = await eventually(async () => {
      const events = await eventsOf(wallet, user);
      return events.length >= seen + atLeast && events;
    });
    expect(all.map(({ data }) => data.sequence)).toEqual(all.map((_, index) => index + 1));
    const fresh = all.slice(seen).map(({ type, data }) => ({ type, ...data }));
    seen = all.length;
    return fresh;
  }
  const types = async (atLeast?) => (await news(atLeast)).map(({ type }) => type);
  return {
    ...user,
    news,
    types,
    spend: (count, fields?) => bodyOf(user.deduct({ count, ...fields })),
  };
}

describe('a threshold', () => {
  test('is crossed by reaching it exactly, once, and again after a recovery', async () => {
    const user = await watched(10, 5);
    await user.spend('4.999999');
    expect(await user.news()).toEqual([]);
    await user.spend('0.000001');
    expect(await user.news()).toEqual([
      { type: 'balance.low', user_id: user.id, balance: 5, held: 0, threshold: 5, sequence: 1 },
    ]);
    await user.spend(1);
    await wallet.fund(user.id, 1);
    expect(await user.news()).toEqual([]);
    await wallet.fund(user.id, '0.000001');
    expect(await user.news()).toMatchObject([{ type: 'balance.recovered', balance: 5.000001 }]);
    await user.spend('5.000001');
    expect(await user.types()).toEqual(['balance.low', 'balance.depleted']);
  });

  test('of 0 is a threshold, and without one only 0 is a line', async () => {
    const [zero, none] = [await watched(2, 0), await watched(2)];
    for (const user of [zero, none]) {
      await user.spend(2);
      await wallet.fund(user.id, 1);
    }
    expect(await zero.types()).toEqual(['balance.low', 'balance.depleted', 'balance.recovered']);
    expect(await none.types()).toEqual(['balance.depleted', 'balance.recovered']);
  });

  test('is crossed once by a burst on two instances', async () => {
    const user = await watched(30, 10);
    await inParallel(40, (index) => user.via((index % 2 ? wallet : withDefault).service).deduct());
    expect(await user.news()).toMatchObject([
      { type: 'balance.low', balance: 10 },
      { type: 'balance.depleted', balance: 0 },
    ]);
  });

  test('is crossed by the very item of a batch', async () => {
    const user = await watched(3, 1);
    const items = Array(4).fill({ user_id: user.id, feature: ARTICLE });
    await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }));
    expect(await user.news()).toMatchObject([{ balance: 1 }, { balance: 0 }]);
  });

  test('is not crossed by a replay, a refusal, a quote or a preview', async () => {
    const user = await watched(6, 5);
    const work = { user_id: user.id, feature: ARTICLE, count: 6 };
    await bodyOf(wallet.service.post('/io/wallet/quote', work));
    const { transactionId } = await user.spend(2, { idempotency_key: 'once' });
    await bodyOf(
      wallet.admin.get(
        `/admin/api/wallets/${user.id}/refund-preview?transaction_id=${transactionId}`,
      ),
    );
    expect(await user.types()).toEqual(['balance.low']);
    await wallet.fund(user.id, 2);
    await user.spend(2, { idempotency_key: 'once' });
    await user.spend(100);
    expect(await user.types()).toEqual(['balance.recovered']);
  });

  test('is not crossed by a write that is rolled back', async () => {
    const user = await watched(6, 5);
    // The audit record is written after the wallet and its events, in the same transaction.
    await wallet.database.query(
      `ALTER TABLE audit_records ADD CONSTRAINT fails CHECK (reason <> 'Fail')`,
    );
    expect((await user.adjust({ credits: -6, reason: 'Fail' })).status).toBe(500);
    expect([await user.news(), await user.balance()]).toEqual([[], 6]);
    await user.spend(1);
    expect(await user.news()).toMatchObject([{ type: 'balance.low', sequence: 1 }]);
  });

  test('counts held credits: only what a capture takes can cross it', async () => {
    const user = await watched(10, 5);
    await bodyOf(user.release((await bodyOf(user.hold({ count: 10 }))).holdId));
    await bodyOf(user.capture((await bodyOf(user.hold({ count: 10 }))).holdId, { count: 4 }));
    expect(await user.news()).toEqual([]);
    await bodyOf(user.hold({ count: 2 }));
    await bodyOf(user.capture((await bodyOf(user.hold({ count: 4 }))).holdId, { count: 1 }));
    expect(await user.news()).toMatchObject([{ type: 'balance.low', balance: 3, held: 2 }]);
    // Giving a hold back on the way to its capture is no recovery.
    await bodyOf(user.capture((await bodyOf(user.hold({ count: 3 }))).holdId, { count: 1 }));
    expect(await user.news()).toEqual([]);
  });

  test('is WALLET_LOW_BALANCE until the wallet has its own, and again after null', async () => {
    const user = await watched(10);
    const spend = (count) => bodyOf(user.via(withDefault.service).deduct({ count }));
    await spend(7);
    expect(await setThreshold(withDefault, user, 1)).toEqual({
      low_balance: 1,
      default_low_balance: 3,
    });
    await spend(2);
    expect(await setThreshold(withDefault, user, null)).toEqual({
      low_balance: null,
      default_low_balance: 3,
    });
    await withDefault.fund(user.id, 2);
    await withDefault.fund(user.id, 1);
    expect(await user.news()).toMatchObject([
      { type: 'balance.low', balance: 3, threshold: 3 },
      { type: 'balance.low', balance: 1, threshold: 1 },
      { type: 'balance.recovered', balance: 4, threshold: 3 },
    ]);
  });

  test('may be set before the first credits, which are no recovery', async () => {
    const user = await watched(0, 5);
    await wallet.fund(user.id, 6);
    await user.spend(1);
    expect(await user.types()).toEqual(['balance.low']);
  });

  test('takes the manage scope and an amount or null; staff set it with a record', async () => {
    const user = await watched(10);
    const put = (caller, fields) =>
      caller.put('/io/wallet/alerts', { user_id: user.id, ...fields });
    expectError(await put(product.caller, { low_balance: 1 }), 403, 'scope_not_enabled');
    for (const low_balance of [undefined, -1, '0.0000001', 1e10, 'some']) {
      expectInvalid(await put(wallet.service, { low_balance }), 'low_balance');
    }
    const path = `/admin/api/wallets/${user.id}/alerts`;
    await bodyOf(wallet.admin.put(path, { low_balance: '2.5', reason: 'They asked' }));
    expect(await bodyOf(wallet.admin.get(path))).toEqual({
      low_balance: 2.5,
      default_low_balance: null,
    });
    expect(
      (await bodyOf(wallet.admin.get(`/admin/api/audit?user_id=${user.id}`))).items[0],
    ).toMatchObject({
      action: 'wallet.alerts',
      reason: 'They asked',
      after: { low_balance: 2.5 },
    });
  });
});

test('a payment, its refund and the failure of that are told once each', async () => {
  const user = await watched(0);
  const { session, event } = stripe.pay(user.id, 25);
  await deliver(wallet, event, event);
  const [{ id }] = await user.history();
  expect(await user.news()).toMatchObject([
    {
      type: 'topup.succeeded',
      credits: 25,
      balance: 25,
      transaction_id: id,
      stripe_session_id: session.id,
    },
  ]);
  await user.spend(5);
  const { refund, event: refunded } = stripe.refund(session, 2500);
  await deliver(wallet, refunded, refunded);
  await deliver(wallet, stripe.updateRefund(refund, 'failed'));
  expect(await user.news()).toMatchObject([
    { type: 'topup.reversed', credits: -25, balance: -5 },
    { type: 'balance.depleted', balance: -5 },
    { type: 'topup.reinstated', credits: 25, balance: 20 },
    { type: 'balance.recovered', balance: 20 },
  ]);
});

test('a suspension and its end are told once each', async () => {
  const user = await watched(1);
  for (const action of ['suspend', 'suspend', 'resume', 'resume'])
    await bodyOf(act(wallet.admin, user.id, action));
  expect(await user.types()).toEqual(['wallet.suspended', 'wallet.resumed']);
});

test('a cap is told once a period, when it is used up or first refuses', async () => {
  const user = await watched(100);
  await bodyOf(
    wallet.service.put('/io/wallet/caps/daily', { user_id: user.id, credits: 5, period: 'day' }),
  );
  for (const count of [4, 1, 1]) await user.spend(count);
  expect(await user.news()).toMatchObject([
    {
      type: 'cap.reached',
      name: 'daily',
      remaining: 0,
      member: null,
      resets_at: '2035-01-11T00:00:00.000Z',
    },
  ]);
  await clock.advance(DAY);
  for (const count of [2, 4, 4, 3]) await user.spend(count);
  expect(await user.news()).toMatchObject([{ type: 'cap.reached', remaining: 3 }]);
});

describe('in a wallet that nobody uses', () => {
  test('a hold expires', async () => {
    const user = await watched(5, 3);
    const { holdId } = await bodyOf(user.hold({ count: 4, ttl_seconds: 60 }));
    await clock.advance(60);
    expect(await user.news(1)).toMatchObject([
      { type: 'hold.expired', hold_id: holdId, feature: ARTICLE, credits: 4, balance: 5 },
    ]);
  });

  test('a grant with credits left is announced three days ahead, and expires', async () => {
    const [user, spent] = [await watched(0), await watched(1)];
    const expires_at = clock.in(10 * DAY);
    for (const each of [user, spent]) {
      await bodyOf(each.grant({ credits: 8, expires_at }));
      await each.spend(each === user ? 3 : 8);
    }
    await clock.advance(7 * DAY);
    expect(await user.news(1)).toMatchObject([{ type: 'grant.expiring', credits: 5, expires_at }]);
    await clock.advance(3 * DAY);
    expect(await user.news(2)).toMatchObject([
      { type: 'grant.expired', credits: 5, expires_at, balance: 0 },
      { type: 'balance.depleted' },
    ]);
    expect(await spent.news()).toEqual([]);
  });

  test('an allowance renews without a dip or a word of its grants', async () => {
    const user = await watched(0, 5);
    const allowance = { user_id: user.id, credits: 10, period: 'day' };
    await bodyOf(product.caller.put('/io/wallet/allowances/free', allowance));
    await clock.advance(DAY);
    await user.spend(6);
    await clock.advance(DAY);
    expect(await user.news(2)).toMatchObject([
      { type: 'balance.low', balance: 4 },
      { type: 'balance.recovered', balance: 10 },
    ]);
  });
});
