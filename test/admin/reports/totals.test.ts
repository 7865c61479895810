import {
  ARTICLE,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
} from '../../support';
import { deliver, startStripe } from '../../support/stripe';
import { api, read, readAllPages, startWithStaff } from '../staff';

const DAY_SECONDS = 86_400;

let wallet, clock;

// 1 March: a charge of 10, and one of 0.5 by the shared key. 2 March: 4 of the 10 are refunded,
// 25 are bought, a hold of 8 is captured at 2, and a hold of 3 and a grant of 7 are left.
beforeAll(async () => {
  const stripe = await startStripe();
  ({ wallet } = await startWithStaff({ ...stripe.env, WALLET_DEMO_DATA: 'false' }));
  clock = await freezeClock(wallet.database, Date.parse('2031-03-01T23:59:59Z'));
  await wallet.setRate(ARTICLE, 1);
  const { caller } = await createProductKey(wallet, { product: 'blog' });
  const user = await createCustomer(wallet, 100, caller);
  const { transactionId } = (await user.deduct({ count: 10 })).body;
  await user.via(wallet.service).deduct({ count: 0.5 });

  await clock.advance(1);
  await user.refund({ transaction_id: transactionId, credits: 4 });
  await deliver(wallet, stripe.pay(user.id, 25).event);
  await user.capture((await user.hold({ count: 8 })).body.holdId, { count: 2 });
  await user.hold({ count: 3 });
  await user.grant({ credits: 7, expires_at: clock.in(3600) });
});

describe('the usage report', () => {
  const USAGE = [
    { day: '2031-03-01', product: null, feature: ARTICLE, credits: 0.5, refunded: 0, charges: 1 },
    { day: '2031-03-01', product: 'blog', feature: ARTICLE, credits: 6, refunded: 4, charges: 1 },
    { day: '2031-03-02', product: 'blog', feature: ARTICLE, credits: 2, refunded: 0, charges: 1 },
  ];

  test('counts a charge of 10 with 4 refunded as 6, before and after totals are folded', async () => {
    expect(await read(wallet, 'reports/usage')).toEqual({ items: USAGE, nextCursor: null });
    await eventually(async () => (await wallet.database.query('TABLE new_totals')).length === 0);
    expect(await readAllPages(wallet, 'reports/usage', { limit: 1 })).toEqual(USAGE);
  });

  test.each([
    [{ from: '2031-03-01', to: '2031-03-01' }, USAGE.slice(0, 2)],
    [{ from: '2031-03-02' }, USAGE.slice(2)],
    [{ to: '2031-03-02T00:00:00Z' }, USAGE.slice(0, 2)],
    [{ from: '2031-03-02T01:00:00+02:00', to: '2031-03-02T00:00:01Z' }, USAGE],
    [{ from: '2031-03-03', to: '9999-12-31' }, []],
  ])('covers the days that %j touches', async (period, items) => {
    expect((await read(wallet, 'reports/usage', period)).items).toEqual(items);
  });

  test('names a bad period or cursor', async () => {
    const ask = (query) => wallet.admin.get(api('reports/usage', query));
    expectInvalid(await ask({ from: '2031-02-30' }), 'from');
    expectInvalid(await ask({ to: '2031-03-01T12:00:00' }), 'to');
    expectInvalid(await ask({ from: '2031-03-02', to: '2031-03-01' }), 'to');
    expectError(await ask({ cursor: 'second' }), 400, 'invalid_cursor');
  });
});

describe('the overview', () => {
  test('has the totals and 30 days, and lets what is due expire with no sweeper', async () => {
    const { days, ...totals } = await read(wallet, 'overview');
    expect(totals).toMatchObject({ outstanding: 120.5, held: 3 });
    expect(days).toHaveLength(30);
    expect(days.slice(-3)).toEqual([
      { day: '2031-02-28', usage: 0, topups: 0 },
      { day: '2031-03-01', usage: 6.5, topups: 0 },
      { day: '2031-03-02', usage: 2, topups: 25 },
    ]);

    await clock.advance(29 * DAY_SECONDS);
    const later = await read(wallet, 'overview');
    expect(later).toMatchObject({ outstanding: 116.5, held: 0 });
    expect(later.days[0]).toEqual({ day: '2031-03-02', usage: 2, topups: 25 });
  });

  test('counts the Stripe events that wait', async () => {
    await wallet.database.query("UPDATE stripe_events SET status = 'needs_review'");
    expect((await read(wallet, 'overview')).attention).toEqual({
      stripe_events_retrying: 0,
      stripe_events_needing_review: 1,
      wallets_in_debt: 0,
      wallets_suspended: 0,
    });
  });

  test('reads no entry', async () => {
    const session = await wallet.database.connect();
    await session.query('BEGIN; LOCK entries');
    expect(await read(wallet, 'overview')).toMatchObject({ outstanding: 116.5 });
    await session.query('ROLLBACK');
  });
});
