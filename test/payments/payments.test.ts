import fc from 'fast-check';
import {
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  inParallel,
  runCommand,
  startWallet,
  sumOfCredits,
  unique,
} from '../support';
import { deliver, eventOf, postEvent, startStripe, storedEvent } from '../support/stripe';

let stripe, wallet, other;

beforeAll(async () => {
  stripe = await startStripe();
  // Polling for an event's status must not meet the read limit.
  const { env } = stripe;
  wallet = await startWallet({ env });
  other = await startWallet({ env, database: wallet.database });
});
afterEach(() => stripe.heal());

/** A new user whose payment has been credited. */
async function paid(dollars: number, fields = {}) {
  const user = await createCustomer(wallet);
  const { session, event } = stripe.pay(user.id, dollars, fields);
  await deliver(wallet, event);
  return { user, session, event };
}

describe('a payment', () => {
  test('delivered ten times at once, under two ids, to two instances, is one entry', async () => {
    const user = await createCustomer(wallet);
    const { session, event } = stripe.pay(user.id, 25);
    const twin = { ...event, id: unique('evt') };
    await inParallel(10, (index) => deliver(index % 2 ? wallet : other, index < 5 ? event : twin));
    expect(await user.history()).toMatchObject([
      { type: 'topup', credits: 25, balance_after: 25, stripe_session_id: session.id },
    ]);
    expect(await storedEvent(wallet, twin)).toMatchObject({ status: 'applied', user_id: user.id });
  });

  test('by a delayed method credits nothing until it succeeds', async () => {
    const { user, session, event } = await paid(30, { isDelayed: true });
    expect(await user.entries()).toEqual([]);
    await deliver(wallet, stripe.endDelay(session, 'succeeded'), { ...event, id: unique('evt') });
    expect(await user.entries()).toEqual([['topup', 30]]);
  });

  test('by a delayed method credits nothing after it fails', async () => {
    const { user, session } = await paid(30, { isDelayed: true });
    await deliver(wallet, stripe.endDelay(session, 'failed'));
    expect(await user.entries()).toEqual([]);
  });

  test('from an earlier system is worth its whole dollars', async () => {
    const { user, session } = await paid(25.99);
    await deliver(wallet, stripe.refund(session, 99).event);
    expect(await user.entries()).toEqual([
      ['topup', 25],
      ['topup_reversal', -0.952289],
    ]);
    await deliver(wallet, stripe.refund(session, 2500).event);
    expect(await user.balance()).toBe(0);
    expect(await (await paid(0.5)).user.entries()).toEqual([]);
  });

  test('reaches a wallet that was suspended while its user paid', async () => {
    const user = await createCustomer(wallet, 1);
    await wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'A check' });
    await deliver(wallet, stripe.pay(user.id, 10).event);
    expect(await user.balance()).toBe(11);
  });

  test('stays with its wallet when the metadata is edited at Stripe', async () => {
    const { user, session } = await paid(40);
    session.metadata.user_id = unique();
    const again = eventOf('checkout.session.completed', session);
    await deliver(wallet, again, stripe.refund(session, 1000).event);
    expect(await user.balance()).toBe(30);
    expect(await wallet.history(session.metadata.user_id)).toEqual([]);
  });
});

describe('refunds', () => {
  test('count once each, and come back if they fail', async () => {
    const { user, session } = await paid(100);
    await deliver(wallet, stripe.refund(session, 2000).event);
    const second = stripe.refund(session, 3000);
    expect(second.event.data.object.amount_refunded).toBe(5000);
    await deliver(wallet, second.event);
    expect(await user.balance()).toBe(50);

    await deliver(wallet, stripe.updateRefund(second.refund, 'failed'));
    await deliver(wallet, { ...second.event, id: unique('evt') });
    expect(await user.entries()).toEqual([
      ['topup', 100],
      ['topup_reversal', -20],
      ['topup_reversal', -30],
      ['topup_reinstatement', 30],
    ]);
  });

  test.each(['pending', 'requires_action'])('count while %s, not once canceled', async (status) => {
    const { user, session } = await paid(100);
    const { refund, event } = stripe.refund(session, 4000, { status });
    await deliver(wallet, event);
    expect(await user.balance()).toBe(60);
    await deliver(wallet, stripe.updateRefund(refund, 'canceled'));
    expect(await user.balance()).toBe(100);
  });

  test('may arrive before the paid event, which then adds nothing', async () => {
    const user = await createCustomer(wallet);
    const { session, event } = stripe.pay(user.id, 100);
    await deliver(wallet, stripe.refund(session, 2500).event);
    stripe.fail(500);
    await deliver(wallet, event);
    expect(await user.entries()).toEqual([
      ['topup', 100],
      ['topup_reversal', -25],
    ]);
  });

  test('are read to their last page', async () => {
    const { user, session } = await paid(200);
    const refunds = Array.from({ length: 130 }, () => stripe.refund(session, 100));
    await deliver(wallet, refunds[0].event);
    expect(await user.balance()).toBe(70);
  });

  test('read slowly on one instance never overwrite a newer reading on another', async () => {
    const { user, session } = await paid(100);
    const { refund, event } = stripe.refund(session, 4000);
    const hold = stripe.holdNext('/refunds');
    const slow = deliver(wallet, event);
    await hold.reached;
    await deliver(other, stripe.updateRefund(refund, 'failed'));
    hold.release();
    await slow;
    await eventually(async () => (await storedEvent(wallet, event)).status === 'applied');
    expect(await user.entries()).toEqual([['topup', 100]]);
  });
});

describe('disputes', () => {
  test('take back spent credits, and return them when won', async () => {
    const { user, session } = await paid(20);
    await user.deduct({ count: 15 });
    const { dispute, event } = stripe.dispute(session);
    await deliver(wallet, event);
    expect((await user.readBalance()).body).toMatchObject({ balance: -15, credits: 0 });
    expect((await user.deduct()).body.allowed).toBe(false);

    await deliver(wallet, stripe.updateDispute(dispute, 'lost'));
    expect(await user.balance()).toBe(-15);
    await deliver(wallet, stripe.updateDispute(dispute, 'won'));
    expect(await user.balance()).toBe(5);
  });

  test.each([
    ['warning_needs_response', [], 50],
    ['warning_under_review', [], 50],
    ['warning_closed', [], 50],
    ['under_review', [], 0],
    ['appeal_needs_response', [], 0],
    ['appeal_under_review', [], 0],
    ['prevented', [], 50],
    ['prevented', [-5000], 0],
    ['newly_invented', [], 50],
    ['newly_invented', [-4600], 0],
    ['newly_invented', [-4600, 4550], 50],
  ])('that are %s, with movements %j, leave %d of 50', async (status, amounts, balance) => {
    const { user, session } = await paid(50);
    const balance_transactions = amounts.map((amount) => ({ amount, currency: 'eur' }));
    await deliver(wallet, stripe.dispute(session, { status, balance_transactions }).event);
    expect(await user.balance()).toBe(balance);
  });

  test('add up with refunds, to no more than was paid', async () => {
    const { user, session } = await paid(100);
    await wallet.fund(user.id, 7);
    await deliver(wallet, stripe.refund(session, 3000).event);
    await deliver(wallet, stripe.dispute(session, { amount: 1000 }).event);
    expect(await user.balance()).toBe(67);
    const { dispute, event } = stripe.dispute(session, { amount: 10_400 });
    await deliver(wallet, event);
    expect(await user.balance()).toBe(7);
    await deliver(wallet, stripe.updateDispute(dispute, 'won'));
    expect(await user.balance()).toBe(67);
  });

  test('are traced through their charge if the event names no payment intent', async () => {
    const { user, session } = await paid(20);
    const { event } = stripe.dispute(session);
    delete event.data.object.payment_intent;
    await deliver(wallet, event);
    expect(await user.balance()).toBe(0);
  });
});

describe('a buyer who pays 4,500 yen for $30', () => {
  test.each([
    [
      'before basil',
      {
        currency: 'jpy',
        amount_total: 4500,
        currency_conversion: { source_currency: 'usd', amount_total: 3000, fx_rate: '150' },
      },
    ],
    [
      'from basil on',
      { presentment_details: { presentment_currency: 'jpy', presentment_amount: 4500 } },
    ],
  ])('gets 30 credits and loses them in proportion, %s', async (_, fields) => {
    const { user, session } = await paid(30, fields);
    expect(await user.balance()).toBe(30);
    await deliver(wallet, stripe.refund(session, 1500).event);
    expect(await user.balance()).toBe(20);
    await deliver(wallet, stripe.refund(session, 1).event);
    expect(await user.balance()).toBe(19.993333);
    await deliver(wallet, stripe.refund(session, 499, { currency: 'usd' }).event);
    expect(await user.balance()).toBe(15.003333);
    await deliver(wallet, stripe.dispute(session).event);
    expect(await user.balance()).toBe(0);
  });
});

describe('when something is down', () => {
  test('a paid event credits without Stripe, and a refund is retried until it is back', async () => {
    stripe.fail('reset');
    const { user, session } = await paid(100);
    const { event } = stripe.refund(session, 2000);
    await deliver(wallet, event);
    expect(await user.balance()).toBe(80);
    await eventually(async () => (await storedEvent(wallet, event)).attempts >= 2);
    expect(await storedEvent(wallet, event)).toMatchObject({
      status: 'retrying',
      user_id: user.id,
    });

    stripe.heal();
    await eventually(async () => (await storedEvent(wallet, event)).status === 'applied');
    expect(await user.entries()).toEqual([
      ['topup', 100],
      ['topup_reversal', -20],
    ]);
  });

  test('a database that fails mid-event gives a 5xx, and the redelivery credits once', async () => {
    const user = await createCustomer(wallet);
    const { event } = stripe.pay(user.id, 25);
    await wallet.database.query(`
      CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(1); RETURN NEW; END $$;
      CREATE TRIGGER hang_up AFTER INSERT ON entries FOR EACH ROW EXECUTE FUNCTION hang_up()`);
    const answer = await postEvent(wallet, event);
    const stored = await storedEvent(wallet, event);
    await wallet.database.query('DROP FUNCTION hang_up CASCADE');
    expectError(answer, 503, 'ledger_unavailable');
    expect(stored.status).toBe('retrying');

    await deliver(other, event, event);
    expect(await user.entries()).toEqual([['topup', 25]]);
  });

  test('an event that the wallet keeps failing on says so, and holds up no other', async () => {
    const [broken, sound] = [await createCustomer(wallet), await createCustomer(wallet)];
    const { event } = stripe.pay(broken.id, 25);
    await wallet.database.query(`
      CREATE TRIGGER broken BEFORE INSERT ON entries FOR EACH ROW
      WHEN (NEW.user_id = '${broken.id}') EXECUTE FUNCTION refuse_change()`);
    expectError(await postEvent(wallet, event), 500, 'internal_error');
    await eventually(async () => (await storedEvent(wallet, event)).attempts >= 2);
    expect(await storedEvent(wallet, event)).toMatchObject({
      status: 'retrying',
      reason: expect.stringContaining('The wallet failed'),
    });
    const logged = new RegExp(`"event_id":"${event.id}".*append-only`);
    await eventually(() => expect(wallet.logs()).toMatch(logged));
    await deliver(wallet, stripe.pay(sound.id, 10).event);
    expect(await sound.balance()).toBe(10);

    await wallet.database.query('DROP TRIGGER broken ON entries');
    await eventually(async () => expect(await broken.entries()).toEqual([['topup', 25]]));
  });
});

test('every order and repetition of a payment’s events gives the same balance', async () => {
  const reversal = fc.record({
    kind: fc.constantFrom('refund', 'dispute'),
    cents: fc.integer({ min: 1, max: 4000 }),
    isUndone: fc.boolean(),
  });
  const life = fc.record({
    cents: fc.integer({ min: 1000, max: 10_000 }),
    isDelayed: fc.boolean(),
    reversals: fc.array(reversal, { maxLength: 3 }),
    // For each event, when its copies arrive: after so many further steps, or after the last.
    delays: fc.infiniteStream(fc.array(fc.nat(8), { minLength: 1, maxLength: 3 })),
  });
  const property = fc.asyncProperty(life, async ({ cents, isDelayed, reversals, delays }) => {
    const user = await createCustomer(wallet);
    const arrivals = Array.from({ length: 9 }, () => []);
    async function step(event?) {
      for (const delay of event ? delays.next().value : []) {
        arrivals[delay].push(delay % 2 ? event : { ...event, id: unique('evt') });
      }
      arrivals.push([]);
      await Promise.all(arrivals.shift().map((due, at) => deliver(at % 2 ? other : wallet, due)));
    }

    const { session, event } = stripe.pay(user.id, cents / 100, { isDelayed });
    await step(event);
    if (isDelayed) await step(stripe.endDelay(session, 'succeeded'));
    for (const { kind, cents: amount, isUndone } of reversals) {
      const made =
        kind === 'refund' ? stripe.refund(session, amount) : stripe.dispute(session, { amount });
      await step(made.event);
      if (isUndone && made.refund) await step(stripe.updateRefund(made.refund, 'failed'));
      if (isUndone && made.dispute) await step(stripe.updateDispute(made.dispute, 'won'));
    }
    while (arrivals.flat().length > 0) await step();

    const kept = reversals.reduce((left, one) => left - (one.isUndone ? 0 : one.cents), cents);
    const worth = (Math.floor(cents / 100) * Math.max(0, kept)) / cents;
    expect(Math.abs((await user.balance()) - worth)).toBeLessThan(0.00000051);
    expect((await user.entries()).filter(([type]) => type === 'topup')).toHaveLength(1);
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
}, 120_000);

test('a reversal, debt, grants and open holds in one wallet add up', async () => {
  const { user, session } = await paid(50);
  const product = user.via((await createProductKey(wallet)).caller);
  const expires_at = new Date(Date.now() + 86_400_000).toISOString();
  await product.grant({ credits: 10, expires_at });

  await deliver(wallet, stripe.refund(session, 2000).event);
  expect((await user.readBalance()).body).toMatchObject({
    balance: 40,
    expiring: [{ credits: 10 }],
  });

  const first = (await user.hold({ count: 15 })).body;
  const second = (await user.hold({ count: 10 })).body;
  await product.grant({ credits: 4, expires_at });
  const { dispute, event } = stripe.dispute(session);
  await deliver(wallet, event);
  expect((await user.readBalance()).body).toMatchObject({ balance: -11, held: 25, expiring: [] });

  expect((await user.capture(first.holdId, { count: 12 })).body.balanceAfter).toBe(-8);
  expect((await product.grant({ credits: 3, expires_at })).body.balanceAfter).toBe(-5);
  const verify = () => runCommand(['verify'], { DATABASE_URL: wallet.database.url });
  expect(await verify()).toMatchObject({ code: 0 });

  await deliver(wallet, stripe.updateDispute(dispute, 'won'));
  expect((await user.release(second.holdId)).body.balanceAfter).toBe(35);
  expect(sumOfCredits(await user.history())).toBe(35);
  expect(await verify()).toMatchObject({ code: 0 });
});
