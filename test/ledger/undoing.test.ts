import {
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  freezeClock,
  runCommand,
  startWallet,
} from '../support';
import { deliver, startStripe } from '../support/stripe';

let stripe, wallet, clock, product;
beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
  clock = await freezeClock(wallet.database);
  product = (await createProductKey(wallet)).caller;
});

const promote = (user, credits) => bodyOf(user.grant({ credits, expires_at: clock.in(3600) }));

async function holdings(user) {
  const { balance, expiring } = await bodyOf(user.readBalance());
  return { balance, expiring: expiring.map(({ credits }) => credits) };
}

async function pay(user, dollars) {
  const { session, event } = stripe.pay(user.id, dollars);
  await deliver(wallet, event);
  return session;
}

/** Disputes a payment, and gives the step that wins the dispute. */
async function dispute(session) {
  const made = stripe.dispute(session);
  await deliver(wallet, made.event);
  return () => deliver(wallet, stripe.updateDispute(made.dispute, 'won'));
}

/** A user who paid 20, spent it, and is now 20 in debt. */
async function inDebt() {
  const user = await createCustomer(wallet, 0, product);
  const session = await pay(user, 20);
  await bodyOf(user.deduct({ count: 20 }));
  return { user, session };
}

test('staff add 10 by mistake and take 10: the promotion still expires', async () => {
  const user = await createCustomer(wallet, 0, product);
  await promote(user, 10);
  await bodyOf(user.adjust({ credits: 10 }));
  await bodyOf(user.adjust({ credits: -10 }));
  expect(await holdings(user)).toEqual({ balance: 10, expiring: [10] });
});

test('a promotion that filled a debt is a promotion again when the dispute is won', async () => {
  const { user, session } = await inDebt();
  const win = await dispute(session);
  await promote(user, 15);
  await pay(user, 30);
  expect(await holdings(user)).toEqual({ balance: 25, expiring: [] });
  await win();
  expect(await holdings(user)).toEqual({ balance: 45, expiring: [15] });
});

test('a promotion that ended before the dispute was won expires as it returns', async () => {
  const { user, session } = await inDebt();
  const win = await dispute(session);
  await promote(user, 15);
  await clock.advance(3600);
  await win();
  expect(await holdings(user)).toEqual({ balance: 0, expiring: [] });
});

test('winning one dispute does not turn paid credits into a promotion of an older debt', async () => {
  const { user, session } = await inDebt();
  await deliver(wallet, stripe.refund(session, 2000).event);
  await promote(user, 10);
  const win = await dispute(await pay(user, 30));
  await win();
  expect(await holdings(user)).toEqual({ balance: 20, expiring: [] });
});

test('in debt, what costs nothing is allowed and nothing else is', async () => {
  const { user, session } = await inDebt();
  await dispute(session);
  await wallet.setRate('test.free', 0);
  const free = { allowed: true, balanceAfter: -20 };
  expect(await bodyOf(user.deduct({ feature: 'test.free' }))).toMatchObject(free);
  expect(await bodyOf(user.hold({ feature: 'test.free' }))).toMatchObject(free);
  expect(await bodyOf(user.deduct({ count: 0.000001 }))).toMatchObject({ allowed: false });
});

test("another product's hold or refund key is a conflict, and no replay", async () => {
  const user = await createCustomer(wallet, 10, product);
  const stranger = user.via((await createProductKey(wallet)).caller);
  const hold = { idempotency_key: 'job' };
  const first = await bodyOf(user.hold(hold));
  const refused = { param: 'idempotency_key' };
  expectError(await stranger.hold(hold), 409, 'idempotency_mismatch', {
    ...refused,
    allowed: false,
  });
  expect(await bodyOf(user.via(wallet.service).hold(hold))).toEqual(first);

  const { transactionId } = await bodyOf(user.deduct());
  const refund = { transaction_id: transactionId, idempotency_key: 'undo' };
  await bodyOf(user.refund(refund));
  expectError(await stranger.refund(refund), 409, 'idempotency_mismatch', refused);
});

test('the books add up after all of this', async () => {
  const verdict = await runCommand(['verify'], { DATABASE_URL: wallet.database.url });
  expect(verdict).toMatchObject({ code: 0 });
});
