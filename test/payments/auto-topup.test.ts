import { eventsOf } from '../events/feed';
import {
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  startIssuer,
  startWallet,
  unique,
} from '../support';
import { BUYER, deliver, eventOf, startStripe, storedEvent } from '../support/stripe';
import { offerAutoTopup, TERMS, turnOnAutoTopup } from '../support/stripe/auto-topup';

const PATH = '/io/wallet/auto-topup';
const GAP_SECONDS = 600;

let stripe, issuer, env, wallet, clock, user;

beforeAll(async () => {
  [stripe, issuer] = await Promise.all([startStripe(), startIssuer()]);
  env = { ...stripe.env, ...issuer.env };
  wallet = await startWallet({ env });
  // Early in a month, so that only the test of its limit sees the next.
  clock = await freezeClock(wallet.database, Date.UTC(2040, 0, 2));
});
beforeEach(async () => {
  user = await createCustomer(wallet, 10);
});
afterEach(async () => {
  await turnOff();
  stripe.heal();
});

const offer = (terms?) => offerAutoTopup(wallet, stripe, user.id, terms);
const turnOn = (terms?) => turnOnAutoTopup(wallet, stripe, user.id, terms);
const turnOff = () => bodyOf(wallet.service.call('DELETE', `${PATH}?user_id=${user.id}`));
const read = () => bodyOf(wallet.service.get(`${PATH}?user_id=${user.id}`));
const staffPath = () => `/admin/api/wallets/${user.id}/auto-topup`;
const attempts = async () => (await bodyOf(wallet.admin.get(staffPath()))).attempts;
const intents = () => stripe.intentsOf(user.id);
/** Not a GET: reconciliation lists intents at the same path. */
const holdNext = (path) => stripe.holdNext(path, 'POST');
const chargedCents = () => intents().flatMap((intent) => intent.amount_received || []);
const expectState = (state) => eventually(async () => expect(await read()).toMatchObject(state));
const expectBalance = (credits) =>
  eventually(async () => expect(await user.balance()).toBe(credits));
const failures = async () =>
  (await eventsOf(wallet, user)).flatMap(({ type, data }) =>
    type === 'auto_topup.failed' ? data.reason : [],
  );

/** Lets time pass, as pauses between tries need, until `check` holds. */
const inTime = (check) => eventually(async () => (await clock.advance(5), check()));

/** Waits until a wallet whose need arose later has been served, and so this one has been judged. */
async function settle() {
  const later = await createCustomer(wallet, 1);
  await turnOnAutoTopup(wallet, stripe, later.id);
  await eventually(async () => (await later.balance()) === 21);
}

describe('the setup page', () => {
  test('states the terms, which take effect when it is finished and are kept', async () => {
    const session = await offer({ threshold: 2.5 });
    const statement = session.custom_text.submit.message;
    expect(statement).toMatch(/US\$20 for 20 credits.* 2\.5 credits or below.* at most US\$100 in/);
    expect(await read()).toMatchObject({ status: 'off', card: null });

    await deliver(wallet, stripe.saveCard(session).event);
    expect(await read()).toEqual({
      status: 'on',
      threshold: 2.5,
      amountDollars: 20,
      monthlyLimitDollars: 100,
      card: { brand: 'visa', last4: BUYER.last4 },
      reason: null,
    });
    expect(await turnOff()).toMatchObject({ status: 'off', card: null });
    expect((await bodyOf(wallet.admin.get(staffPath()))).agreements).toEqual([
      { session_id: session.id, product: 'blog', statement, agreed_at: clock.in(0) },
    ]);
    expect(await wallet.database.tablesThatMention(BUYER.email)).toEqual([]);
  });

  test('is void after a newer page or a DELETE, and counts only once', async () => {
    const [older, newer] = [await offer(), await offer({ amountDollars: 30 })];
    const [agreed, late] = [newer, older].map((session) => stripe.saveCard(session).event);
    await deliver(wallet, agreed, late);
    expect(await read()).toMatchObject({ status: 'on', amountDollars: 30 });
    expect((await storedEvent(wallet, late)).status).toBe('ignored');

    const last = await offer();
    await turnOff();
    await deliver(wallet, stripe.saveCard(last).event, { ...agreed, id: unique('evt') });
    expect((await read()).status).toBe('off');
    expect(new Set([older, newer, last].map(({ customer }) => customer)).size).toBe(1);
  });

  test('whose event was lost is found by reconciliation, also for a user with no wallet', async () => {
    const userId = unique();
    stripe.saveCard(await offerAutoTopup(wallet, stripe, userId));
    await bodyOf(wallet.admin.post('/admin/api/reconcile'));
    await eventually(async () => (await wallet.balance(userId)) === 20);
  });

  test.each([
    ['threshold', -1],
    ['threshold', undefined],
    ['amountDollars', undefined],
    ['monthlyLimitDollars', 19],
    ['returnUrl', '/billing'],
  ])('refuses %s: %p', async (name, value) => {
    const body = { user_id: user.id, ...TERMS, [name]: value };
    expectInvalid(await wallet.service.post(`${PATH}/session`, body), name, { url: null });
  });

  test('needs an amount above the threshold, and replays under a key of its own', async () => {
    const body = { user_id: user.id, ...TERMS, idempotency_key: 'one' };
    const post = (changes?) => wallet.service.post(`${PATH}/session`, { ...body, ...changes });
    expectInvalid(await post({ threshold: 20 }), 'amountDollars');
    expect((await post({ amountDollars: 9 })).body.message).toBe('Minimum top-up is $10');
    expect(await bodyOf(post())).toEqual(await bodyOf(post()));
    expectError(await post({ threshold: 6 }), 409, 'idempotency_mismatch');
    const order = { ...body, threshold: undefined, monthlyLimitDollars: undefined };
    await bodyOf(wallet.service.post('/io/wallet/topup-session', order));
  });
});

test('a key needs manage, a user reads only their own, and support turns it off', async () => {
  await turnOn();
  const { caller: earlier } = await createProductKey(wallet, { scopes: ['topup', 'charge'] });
  const { caller: manager } = await createProductKey(wallet, { scopes: ['manage'] });
  const own = `${PATH}?user_id=${user.id}`;
  const refused = [
    await earlier.post(`${PATH}/session`, { user_id: user.id, ...TERMS }),
    await earlier.get(own),
    await earlier.call('DELETE', own),
  ];
  for (const answer of refused) expectError(answer, 403, 'scope_not_enabled');
  expect((await bodyOf(manager.get(own))).status).toBe('on');

  const as = async (claims) => wallet.withToken(await issuer.token({ sub: unique(), ...claims }));
  expect((await bodyOf((await as({ sub: user.id })).get(PATH))).status).toBe('on');
  expectError(await (await as({})).get(own), 403, 'wallet_access_denied');

  const turnOffAs = async (role) =>
    (await as({ roles: [role] })).call('DELETE', staffPath(), { reason: 'Asked by mail' });
  expectError(await turnOffAs('wallet-viewer'), 403, 'role_required');
  expect((await bodyOf(turnOffAs('wallet-support'))).status).toBe('off');
  const { items } = await bodyOf(wallet.admin.get(`/admin/api/audit?user_id=${user.id}`));
  expect(items[0]).toMatchObject({ action: 'auto_topup.turn_off', reason: 'Asked by mail' });
});

describe('one need gives one payment', () => {
  test('in a burst on two instances, and its events add nothing', async () => {
    const other = await startWallet({ env, database: wallet.database });
    await turnOn();
    const charge = { user_id: user.id, feature: 'blog.article.generate', count: 0.1 };
    await inParallel(80, (index) =>
      (index % 2 ? wallet : other).service.post('/io/wallet/deduct', charge),
    );
    await expectBalance(22);
    const [intent] = intents();
    await deliver(other, ...[1, 2].map(() => eventOf('payment_intent.succeeded', intent)));
    await other.stop();
    await clock.advance(GAP_SECONDS);
    await settle();
    expect(chargedCents()).toEqual([2000]);
    expect((await user.history()).filter(({ type }) => type === 'topup')).toMatchObject([
      { credits: 20, stripe_session_id: intent.id },
    ]);
    expect(await attempts()).toMatchObject([{ status: 'succeeded', amount: 20 }]);
  });

  test.each(['/payment_intents', '/confirm'])(
    'when replies to %s are lost until Stripe has forgotten its keys',
    async (path) => {
      await turnOn();
      stripe.loseReplies({ path });
      await user.deduct({ count: 6 });
      await eventually(
        () => intents().length > 0 && (path !== '/confirm' || chargedCents().length > 0),
      );
      stripe.forgetKeys();
      await clock.advance(2 * 86_400);
      stripe.heal();
      await inTime(async () => (await user.balance()) === 24);
      expect(chargedCents()).toEqual([2000]);
    },
  );

  test.each(['/payment_intents', '/confirm'])(
    'when the wallet is killed during %s',
    async (path) => {
      await turnOn();
      const hold = holdNext(path);
      await user.deduct({ count: 6 });
      await hold.reached;
      // No charge waits for Stripe.
      expect((await user.deduct()).body.balanceAfter).toBe(3);
      await wallet.kill();
      stripe.forgetKeys();
      wallet = await startWallet({ env, database: wallet.database });
      await inTime(async () => (await wallet.balance(user.id)) === 23);
      expect(chargedCents()).toEqual([2000]);
    },
  );

  test('when a stalled instance wakes after another has taken its attempt over', async () => {
    await turnOn();
    const hold = holdNext('/payment_intents');
    await user.deduct({ count: 6 });
    await hold.reached;
    process.kill(wallet.pid, 'SIGSTOP');
    let other;
    try {
      hold.release();
      other = await startWallet({ env, database: wallet.database });
      await inTime(async () => (await other.balance(user.id)) === 24);
    } finally {
      process.kill(wallet.pid, 'SIGCONT');
    }
    await other.stop();
    await settle();
    expect(intents().map(({ status }) => status)).toEqual(['requires_confirmation', 'succeeded']);
  });

  test('after refusals that one purchase cures, and none after one that it does not', async () => {
    await turnOn();
    await user.deduct({ count: 31 });
    await settle();
    expect(intents()).toEqual([]);

    const hold = holdNext('/confirm');
    await user.deduct({ count: 25 });
    await hold.reached;
    await user.deduct({ count: 25 });
    hold.release();
    await expectBalance(30);
    await user.deduct({ count: 10 });
    await clock.advance(GAP_SECONDS);
    await settle();
    expect(chargedCents()).toEqual([2000]);
  });

  test.each([
    ['is turned off', turnOff],
    ['gets credits', () => user.adjust({ credits: 50 })],
  ])('or none, if the wallet %s before the card is charged', async (_, act) => {
    await turnOn();
    const hold = holdNext('/payment_intents');
    await user.deduct({ count: 6 });
    await hold.reached;
    await act();
    hold.release();
    await inTime(async () => (await attempts())[0].status === 'abandoned');
    expect(chargedCents()).toEqual([]);
  });
});

test('purchases keep the gap and the month’s limit, which survives a new page', async () => {
  await turnOn({ monthlyLimitDollars: 50 });
  await user.deduct({ count: 10 });
  await expectBalance(20);
  await user.deduct({ count: 20 });
  await clock.advance(GAP_SECONDS - 1);
  await settle();
  expect(chargedCents()).toHaveLength(1);
  await clock.advance(1);
  await expectBalance(20);

  await turnOff();
  await user.deduct({ count: 20 });
  await clock.advance(GAP_SECONDS);
  await turnOn({ monthlyLimitDollars: 50 });
  await settle();
  expect(await read()).toMatchObject({ status: 'on', reason: 'monthly_limit' });
  expect(chargedCents()).toHaveLength(2);
  await clock.advance((Date.UTC(2040, 1) - clock.nowMs()) / 1000);
  await expectBalance(20);
});

describe('a pause', () => {
  test.each([
    ['insufficient_funds', 'card_declined'],
    ['authentication_required', 'authentication_required'],
  ])('follows %s, and only a new page ends it', async (outcome, reason) => {
    const card = await turnOn({ outcome });
    await user.deduct({ count: 6 });
    await expectState({ status: 'paused', reason });
    card.outcome = 'succeeded';
    await user.deduct();
    await clock.advance(GAP_SECONDS);
    await settle();
    expect(await attempts()).toMatchObject([{ status: 'failed', reason, decline_code: outcome }]);
    expect(await failures()).toEqual([reason]);

    await turnOn();
    await expectBalance(23);
    expect(await read()).toMatchObject({ status: 'on', reason: null });
  });

  test('follows a detached card, by its event or when it is tried', async () => {
    await deliver(wallet, stripe.detachCard(await turnOn()));
    expect(await read()).toMatchObject({ status: 'paused', reason: 'card_removed' });
    stripe.detachCard(await turnOn());
    await user.deduct({ count: 6 });
    await expectState({ status: 'paused', reason: 'card_removed' });
    expect(await failures()).toHaveLength(2);
  });

  test('follows a card’s new brand, and not its new number', async () => {
    const card = await turnOn();
    await deliver(wallet, stripe.reissueCard(card, { last4: '1881' }));
    expect(await read()).toMatchObject({ status: 'on', card: { last4: '1881' } });
    await deliver(wallet, stripe.reissueCard(card, { brand: 'mastercard' }));
    expect(await read()).toMatchObject({ status: 'paused', reason: 'card_changed' });
  });

  test.each([
    ['refund', (intent) => stripe.refund(intent, 2000).event],
    ['dispute', (intent) => stripe.dispute(intent).event],
  ])('follows a %s, which takes the credits back', async (reason, reverse) => {
    await turnOn();
    await user.deduct({ count: 6 });
    await expectBalance(24);
    await clock.advance(GAP_SECONDS);
    await deliver(wallet, reverse(intents()[0]));
    expect(await read()).toMatchObject({ status: 'paused', reason });
    await settle();
    expect([await user.balance(), chargedCents()]).toEqual([4, [2000]]);
  });

  test('follows a refund of a Checkout payment, and the debt that it leaves', async () => {
    const { session, event } = stripe.pay(user.id, 50);
    await deliver(wallet, event);
    await turnOn();
    await user.deduct({ count: 30 });
    await deliver(wallet, stripe.refund(session, 5000).event);
    expect(await read()).toMatchObject({ status: 'paused', reason: 'refund' });
    await turnOn();
    await expectState({ status: 'paused', reason: 'debt' });
    expect(intents()).toEqual([]);
  });

  test('follows a suspension, however short', async () => {
    await turnOn();
    for (const verb of ['suspend', 'resume']) {
      await bodyOf(
        wallet.admin.post(`/admin/api/wallets/${user.id}/${verb}`, { reason: 'A check' }),
      );
    }
    await user.deduct({ count: 6 });
    await expectState({ status: 'paused', reason: 'suspension' });
    expect(intents()).toEqual([]);
  });
});

test.each([
  ['succeeded', { status: 'on', reason: null }, 24],
  ['insufficient_funds', { status: 'paused', reason: 'card_declined' }, 4],
])('a payment that is processing blocks others until it has %s', async (outcome, state, left) => {
  await turnOn({ outcome: 'processing' });
  await user.deduct({ count: 6 });
  await expectState({ status: 'on', reason: 'payment_processing' });
  await clock.advance(26 * 3600);
  await user.deduct({ count: 5 });
  await settle();
  expect([await user.balance(), intents().length]).toEqual([4, 1]);
  await deliver(wallet, stripe.decide(intents()[0], outcome));
  await inTime(async () => expect(await read()).toMatchObject(state));
  expect(await user.balance()).toBe(left);
});

test('a Checkout payment’s own intent credits nothing, and reconciliation finds an automatic one', async () => {
  const order = {
    user_id: user.id,
    amountDollars: 30,
    product: 'blog',
    returnUrl: TERMS.returnUrl,
  };
  const { url } = await bodyOf(wallet.service.post('/io/wallet/topup-session', order));
  const session = stripe.sessionAt(url);
  await deliver(wallet, stripe.complete(session));
  const intent = {
    object: 'payment_intent',
    amount: 3000,
    currency: 'usd',
    metadata: session.metadata,
  };
  const own = stripe.add('payment_intents', 'pi', {
    ...intent,
    id: session.payment_intent,
    status: 'succeeded',
  });
  await deliver(wallet, eventOf('payment_intent.succeeded', own));
  expect(await user.balance()).toBe(40);

  // As after a restored backup, which has neither of their attempts.
  await offer();
  const metadata = { ...session.metadata, type: 'wallet_auto_topup' };
  const lost = [1, 2].map(() => stripe.add('payment_intents', 'pi', { ...intent, metadata }));
  for (const each of lost) stripe.decide(each, 'succeeded');
  stripe.refund(lost[0], 1000);
  await bodyOf(wallet.admin.post('/admin/api/reconcile'));
  expect(await user.balance()).toBe(90);
});

test('with automatic tax, the terms say so, and the card pays it on top', async () => {
  const taxed = await startWallet({ env: { ...env, STRIPE_AUTOMATIC_TAX: 'true' } });
  const session = await offerAutoTopup(taxed, stripe, user.id);
  expect(session.custom_text.submit.message).toContain('US$20 plus tax for 20 credits');
  await deliver(taxed, stripe.saveCard(session).event);
  await eventually(async () => (await taxed.balance(user.id)) === 20);
  const [intent] = intents();
  const calculation = stripe.objects.calculations.at(-1).id;
  expect(intent).toMatchObject({ amount: 2400, hooks: { inputs: { tax: { calculation } } } });
  await deliver(taxed, stripe.refund(intent, 600).event);
  expect(await taxed.balance(user.id)).toBe(15);
  expect(await bodyOf(taxed.admin.get('/metrics'))).toContain(
    'wallet_auto_topups_total{outcome="succeeded"} 1',
  );
  await taxed.stop();
});
