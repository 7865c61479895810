import { bodyOf, createCustomer, eventually, startWallet, unique } from '../support';
import { deliver, startStripe, storedEvent, STRIPE_WORDS } from '../support/stripe';

const RESTRICTED_KEY = 'rk_test_standIn0123456789abcdef';

let stripe, wallet, user, session;

beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
});
beforeEach(async () => {
  stripe.heal();
  user = await createCustomer(wallet);
  const paid = stripe.pay(user.id, 100);
  session = paid.session;
  await deliver(wallet, paid.event);
});

const again = (event) => ({ ...event, id: unique('evt') });
const replay = ({ id }) => bodyOf(wallet.admin.post(`/admin/api/stripe-events/${id}/replay`));
const problemsOf = async (instance) =>
  (await bodyOf(instance.admin.get('/admin/api/stripe-setup'))).problems;

describe('while Stripe’s API is down', () => {
  test('a refund is taken once, whichever of its events come, and is read later', async () => {
    stripe.fail(500);
    const first = stripe.refund(session, 2000);
    const second = stripe.refund(session, 3000);
    await deliver(wallet, stripe.updateRefund(first.refund, 'succeeded'), second.event);
    await deliver(wallet, first.event, stripe.updateRefund(second.refund, 'succeeded'));
    const entries = [
      ['topup', 100],
      ['topup_reversal', -20],
      ['topup_reversal', -30],
    ];
    expect(await user.entries()).toEqual(entries);
    expect((await storedEvent(wallet, second.event)).status).toBe('retrying');

    stripe.heal();
    expect((await replay(second.event)).status).toBe('applied');
    expect(await user.entries()).toEqual(entries);
  });

  test('credits come back only once Stripe has confirmed it', async () => {
    stripe.fail(500);
    const { dispute, event } = stripe.dispute(session, { amount: 4000 });
    const won = stripe.updateDispute(dispute, 'won');
    await deliver(wallet, event, won);
    expect(await user.balance()).toBe(60);
    stripe.heal();
    await replay(won);
    expect(await user.balance()).toBe(100);
  });

  test('an old event does not take again what has come back since', async () => {
    const { refund, event: refunded } = stripe.refund(session, 4000);
    const pending = stripe.updateRefund(refund, 'pending');
    const { dispute, event: disputed } = stripe.dispute(session, { amount: 1000 });
    await deliver(wallet, refunded, disputed);
    await deliver(
      wallet,
      stripe.updateRefund(refund, 'failed'),
      stripe.updateDispute(dispute, 'won'),
    );
    stripe.fail(500);
    await deliver(wallet, again(refunded), pending, again(disputed));
    expect(await user.balance()).toBe(100);
  });

  test('a refund that came before its payment is taken as the payment is credited', async () => {
    stripe.fail(500);
    const late = stripe.pay(user.id, 50);
    await deliver(wallet, stripe.refund(late.session, 1000).event, late.event);
    expect(await user.balance()).toBe(140);
  });
});

test('a key that may not read disputes still follows refunds, and takes what is disputed', async () => {
  stripe.fail(403, { path: '/disputes' });
  const { refund, event } = stripe.refund(session, 2000);
  const disputed = stripe.dispute(session, { amount: 1000 }).event;
  await deliver(wallet, event, disputed);
  expect(await user.balance()).toBe(70);
  await deliver(wallet, stripe.updateRefund(refund, 'failed'));
  expect(await user.balance()).toBe(90);
  expect((await storedEvent(wallet, event)).status).toBe('applied');
  expect(await storedEvent(wallet, disputed)).toMatchObject({
    status: 'retrying',
    reason: 'Stripe answered 403',
  });

  const logged = /"statusCode":403,"type":"StripePermissionError".*"requestId":"req_/;
  await eventually(() => expect(wallet.logs()).toMatch(logged));
  expect(wallet.logs()).not.toContain(STRIPE_WORDS);
});

test('a restricted key’s missing permission is in the log and the console, and nothing is made', async () => {
  const own = await startStripe();
  own.fail(403, { path: '/disputes' });
  const restricted = await startWallet({ env: { ...own.env, STRIPE_SECRET_KEY: RESTRICTED_KEY } });
  await eventually(() => expect(restricted.logs()).toContain('may not read Payment Disputes'));
  expect(await problemsOf(restricted)).toEqual([expect.stringContaining('read Payment Disputes')]);
  expect(Object.values(own.objects).flat()).toEqual([]);
  expect(restricted.logs()).not.toContain(RESTRICTED_KEY);
  await restricted.stop();
});

test('a thin event says that the endpoint needs snapshot payloads', async () => {
  expect(await problemsOf(wallet)).toEqual([]);
  const thin = {
    id: unique('evt'),
    object: 'v2.core.event',
    type: 'v1.checkout.session.completed',
    related_object: { id: session.id, type: 'checkout.session' },
  };
  await deliver(wallet, thin);
  const words = expect.stringContaining('needs snapshot payloads');
  expect(await storedEvent(wallet, thin)).toMatchObject({ status: 'ignored', reason: words });
  expect(await problemsOf(wallet)).toEqual([words]);
  await eventually(() => expect(wallet.logs()).toEqual(words));
});
