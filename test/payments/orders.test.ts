import { bodyOf, createCustomer, startWallet, unique } from '../support';
import { deliver, eventOf, startStripe, storedEvent } from '../support/stripe';

let stripe, wallet, user;

beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
});
beforeEach(async () => {
  user = await createCustomer(wallet);
});

const reconcile = (instance = wallet) => bodyOf(instance.admin.post('/admin/api/reconcile'));

async function order(amountDollars: number, instance = wallet) {
  const body = { user_id: user.id, amountDollars, product: 'blog', returnUrl: 'https://a.test' };
  const { url } = await bodyOf(instance.service.post('/io/wallet/topup-session', body));
  return stripe.sessionAt(url);
}

test('refunding what is left of a payment leaves 0', async () => {
  const session = await order(20);
  await deliver(wallet, stripe.complete(session));
  await user.deduct({ count: 7.75 });
  await deliver(wallet, stripe.refund(session, 1225).event);
  expect(await user.balance()).toBe(0);
});

test.each([
  [{ taxCents: 1000 }, 1500, 37.5],
  [{ discountCents: 2000 }, 1000, 33.333333],
  [{ discountCents: 1000, taxCents: 800 }, 4800, 0],
])('$50 with %j gives 50, and a refund of %d cents leaves %d', async (changes, cents, left) => {
  const session = await order(50);
  await deliver(wallet, stripe.complete(session, changes));
  expect(await user.balance()).toBe(50);
  await deliver(wallet, stripe.refund(session, cents).event);
  expect(await user.balance()).toBe(left);
});

test('an order that a coupon makes free is credited, by its event or by reconciliation', async () => {
  await deliver(wallet, stripe.complete(await order(10), { discountCents: 1000 }));
  const calledPaid = await order(20);
  stripe.complete(calledPaid, { discountCents: 2000 });
  calledPaid.payment_status = 'paid';
  await deliver(wallet, eventOf('checkout.session.completed', calledPaid));
  stripe.complete(await order(40), { discountCents: 4000 });
  expect(await user.balance()).toBe(30);
  await reconcile();
  expect(await user.balance()).toBe(70);
});

test.each([
  [{ amount_total: 6099, total_details: { amount_tax: 1000 } }, 50],
  [{ metadata: { wallet_credits: '900' } }, 30],
  [{ amount_total: 0, payment_status: 'no_payment_required' }, 0],
  [
    {
      currency: 'jpy',
      amount_total: 4950,
      total_details: { amount_tax: 450 },
      currency_conversion: { source_currency: 'usd', amount_total: 3300 },
    },
    30,
  ],
])('an earlier system’s session with %j gives %d', async ({ metadata, ...fields }, credits) => {
  const { session } = stripe.pay(user.id, 30);
  Object.assign(session, fields, { metadata: { ...session.metadata, ...metadata } });
  await deliver(wallet, eventOf('checkout.session.completed', session));
  expect(await user.balance()).toBe(credits);
});

test('of two installations on one account, only the one that sold credits gives them', async () => {
  const staging = await startWallet({ env: stripe.env });
  const session = await order(25);
  const events = [stripe.complete(session), stripe.refund(session, 500).event];
  await deliver(staging, ...events);
  await reconcile(staging);
  await deliver(wallet, ...events);
  expect([await wallet.balance(user.id), await staging.balance(user.id)]).toEqual([20, 0]);
  const { installation_id } = await bodyOf(wallet.admin.get('/admin/api/stripe-setup'));
  expect(await storedEvent(staging, events[0])).toMatchObject({
    status: 'ignored',
    reason: `It is for the installation ${installation_id}`,
  });
  expect(await staging.database.tablesThatMention(user.id)).toEqual([]);
  await staging.stop();
});

test('STRIPE_INSTALLATION_ID makes another installation of the same data', async () => {
  const env = { ...stripe.env, STRIPE_INSTALLATION_ID: 'staging' };
  const copy = await startWallet({ env, database: wallet.database });
  await deliver(copy, stripe.complete(await order(10)), stripe.complete(await order(20, copy)));
  await copy.stop();
  expect(await user.balance()).toBe(20);
});

test('a payment that 1.0.0 rounded down stays as it is until its next news', async () => {
  const { session, event } = stripe.pay(user.id, 20);
  await deliver(wallet, event, stripe.refund(session, 1300).event);
  // What 1.0.0 stored for a refund of $12.25, of which it took 13.
  Object.assign(stripe.objects.refunds.at(-1), { amount: 1225 });
  await wallet.database.query(
    `UPDATE payments SET ordered_credits = NULL, refunded_cents = 1225,
       reversals = jsonb_build_array((reversals->0) - 'asOfMs' || '{"amount": 1225}')
     WHERE session_id = $1`,
    [session.id],
  );
  await reconcile();
  expect(await user.balance()).toBe(7);
  await deliver(wallet, { ...event, id: unique('evt') });
  expect(await user.balance()).toBe(7.75);
});
