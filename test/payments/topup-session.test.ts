import {
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  runCommand,
  startWallet,
  unique,
} from '../support';
import { deliver, postEvent, startStripe, STRIPE_KEY, STRIPE_WORDS } from '../support/stripe';

const PATH = '/io/wallet/topup-session';
const RETURN_URL = 'https://blog.example.com/billing?session={CHECKOUT_SESSION_ID}';

let stripe, wallet, other, userId;

beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({ env: stripe.env });
  other = await startWallet({
    database: wallet.database,
    env: {
      ...stripe.env,
      WALLET_ALLOWED_ORIGINS: 'https://blog.example.com',
      WALLET_MAX_TOPUP_DOLLARS: '2500',
      STRIPE_AUTOMATIC_TAX: 'true',
      STRIPE_PROMOTION_CODES: 'true',
      STRIPE_INVOICES: 'true',
    },
  });
});
beforeEach(() => {
  userId = unique();
  stripe.heal();
  stripe.requests.length = 0;
});

const order = (fields = {}) => ({
  user_id: userId,
  amountDollars: 25,
  product: 'blog',
  returnUrl: RETURN_URL,
  ...fields,
});
const topUp = (fields?, instance = wallet) => instance.service.post(PATH, order(fields));

test('a session carries the wallet’s metadata, and paying it credits the user', async () => {
  userId = `auth0|é&[x]=${'u'.repeat(240)}`;
  const { url } = await bodyOf(topUp());
  const session = stripe.sessionAt(url);
  expect(session).toMatchObject({
    amount_total: 2500,
    currency: 'usd',
    success_url: RETURN_URL,
    cancel_url: RETURN_URL,
    metadata: { type: 'wallet_topup', user_id: userId, product: 'blog' },
  });
  expect(stripe.requests[0].parameters['payment_intent_data[metadata][user_id]']).toBe(userId);
  expect(await wallet.balance(userId)).toBe(0);
  await deliver(wallet, stripe.complete(session));
  expect(await wallet.balance(userId)).toBe(25);
});

test('tax, promotion codes and invoices are part of Checkout only where they are turned on', async () => {
  const parts = {
    'automatic_tax[enabled]': 'true',
    'tax_id_collection[enabled]': 'true',
    'line_items[0][price_data][tax_behavior]': 'exclusive',
    allow_promotion_codes: 'true',
    'invoice_creation[enabled]': 'true',
  };
  await bodyOf(topUp());
  await bodyOf(topUp({}, other));
  const [plain, business] = stripe.requests.map(({ parameters }) => parameters);
  expect(business).toEqual({ ...plain, ...parts });
  expect(Object.keys(plain).filter((name) => name in parts)).toEqual([]);
});

describe('input', () => {
  test.each([
    [10.5, 'amount_dollars must be an integer'],
    [5.5, 'amount_dollars must be an integer'],
    ['ten', 'amount_dollars must be an integer'],
    [true, 'amount_dollars must be an integer'],
    [null, 'amount_dollars must be an integer'],
    [undefined, 'amount_dollars must be an integer'],
    [9, 'Minimum top-up is $10'],
    [-20, 'Minimum top-up is $10'],
    [100_001, 'Maximum top-up per transaction is $100,000'],
    [1e300, 'Maximum top-up per transaction is $100,000'],
  ])('an amount of %p gets "%s"', async (amountDollars, message) => {
    const fields = { message, param: 'amountDollars', url: null };
    expectError(await topUp({ amountDollars }), 400, 'invalid_request', fields);
    expect(stripe.requests).toEqual([]);
  });

  test.each([10, '25', 100_000])('an amount of %p is sold', async (amountDollars) => {
    const { url } = await bodyOf(topUp({ amountDollars }));
    expect(stripe.sessionAt(url).amount_total).toBe(Number(amountDollars) * 100);
  });

  test.each([
    ['returnUrl', undefined],
    ['returnUrl', '/billing'],
    ['returnUrl', 'javascript:alert(1)'],
    ['returnUrl', 'https://blog.example.com\\@other.example'],
    ['returnUrl', 'https://blog.example.com@other.example'],
    ['returnUrl', `https://blog.example.com/${'é'.repeat(1000)}`],
    ['return_url', 'https://blog.example.com/another'],
    ['cancelUrl', 'ftp://blog.example.com'],
    ['amount_dollars', 26],
    ['product', ''],
    ['user_id', ' usr'],
    ['amount', 25],
  ])('a bad %s is refused by name (%#)', async (name, value) => {
    expectInvalid(await topUp({ [name]: value }), name, { url: null });
    expect(stripe.requests).toEqual([]);
  });

  test('WALLET_MAX_TOPUP_DOLLARS lowers the maximum', async () => {
    const message = 'Maximum top-up per transaction is $2,500';
    expectError(await topUp({ amountDollars: 2501 }, other), 400, 'invalid_request', { message });
    expect((await topUp({ amountDollars: 2500 }, other)).status).toBe(200);
  });

  test('a cancelUrl goes to Stripe, and is part of what a key means', async () => {
    const [cancelUrl, idempotency_key] = ['https://blog.example.com/prices', 'buy-1'];
    const { url } = await bodyOf(topUp({ cancelUrl, idempotency_key }));
    expect(stripe.sessionAt(url)).toMatchObject({ success_url: RETURN_URL, cancel_url: cancelUrl });
    expectError(await topUp({ idempotency_key }), 409, 'idempotency_mismatch');
  });

  test('a URL that is not ASCII is encoded for Stripe', async () => {
    const { url } = await bodyOf(topUp({ returnUrl: 'http://localhost:8080/café' }));
    expect(stripe.sessionAt(url).success_url).toBe('http://localhost:8080/caf%C3%A9');
  });

  test('with WALLET_ALLOWED_ORIGINS, only those origins are returned to', async () => {
    for (const returnUrl of ['https://blog.example.com.other.example', 'http://blog.example.com']) {
      expectError(await topUp({ returnUrl }, other), 403, 'origin_not_allowed', { url: null });
    }
    const cancelled = await topUp({ cancelUrl: 'https://other.example' }, other);
    expectError(cancelled, 403, 'origin_not_allowed', { param: 'cancelUrl' });
    expect((await topUp({}, other)).status).toBe(200);
  });
});

test('a key needs the topup scope', async () => {
  const { caller } = await createProductKey(wallet, { scopes: ['charge'] });
  expectError(await caller.post(PATH, order()), 403, 'scope_not_enabled', { url: null });
});

describe('an idempotency key', () => {
  const keyed = { idempotency_key: 'buy-1' };

  test('replays in either spelling, refuses another request, and is one user’s', async () => {
    const first = await topUp(keyed);
    expect(first.headers['idempotent-replayed']).toBeUndefined();
    const again = await other.service.post(
      PATH,
      { user_id: userId, amount_dollars: '25', product: 'blog', return_url: RETURN_URL },
      { headers: { 'idempotency-key': 'buy-1' } },
    );
    expect(again).toMatchObject({ body: first.body, headers: { 'idempotent-replayed': 'true' } });
    expectError(await topUp({ ...keyed, amountDollars: 26 }), 409, 'idempotency_mismatch');
    expect(stripe.requests).toHaveLength(1);
    expect(await bodyOf(topUp({ ...keyed, user_id: unique() }))).not.toEqual(first.body);
  });

  test('gives concurrent copies on two instances one session', async () => {
    const answers = await inParallel(24, (index) => topUp(keyed, index % 2 ? wallet : other));
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]));
    expect(new Set(answers.map(({ body }) => body.url)).size).toBe(1);
    expect(stripe.requests).toHaveLength(1);
  });

  test('is not used up by a failure, although Stripe replays failures', async () => {
    stripe.fail(500, { times: 1 });
    expectError(await topUp(keyed), 502, 'upstream_error');
    expect((await topUp(keyed)).status).toBe(200);
  });

  test('replays past the limit of ten a minute, and does not count against it', async () => {
    const first = await bodyOf(topUp(keyed));
    await inParallel(12, () => bodyOf(topUp(keyed)));
    await inParallel(9, () => bodyOf(topUp()));
    const refused = await topUp({ idempotency_key: 'buy-2' });
    expectError(refused, 429, 'rate_limited', { url: null });
    expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
    expect(await bodyOf(topUp(keyed))).toEqual(first);
    expect((await topUp({ user_id: unique() })).status).toBe(200);
  });

  test('replays for a suspended wallet, which gets no new session', async () => {
    userId = (await createCustomer(wallet, 1)).id;
    const first = await bodyOf(topUp(keyed));
    await bodyOf(wallet.admin.post(`/admin/api/wallets/${userId}/suspend`, { reason: 'A check' }));
    expectError(await topUp(), 403, 'wallet_suspended', { url: null });
    expect(await bodyOf(topUp(keyed))).toEqual(first);
  });

  test('is good for 24 hours', async () => {
    const clock = await freezeClock(wallet.database);
    const first = await bodyOf(topUp(keyed));
    await clock.advance(86_399);
    expect(await bodyOf(topUp(keyed))).toEqual(first);
    await clock.advance(1);
    expect(await bodyOf(topUp(keyed))).not.toEqual(first);
  });
});

test.each(['slow', 'reset', 401, 429, 500])('Stripe failing (%s) is a quiet 502', async (fault) => {
  const hold = fault === 'slow' ? stripe.holdNext('/sessions') : stripe.fail(fault);
  const answer = await topUp();
  hold?.release();
  expectError(answer, 502, 'upstream_error', { url: null });
  await eventually(() => wallet.logs().includes(answer.body.request_id));
  for (const secret of [STRIPE_WORDS, STRIPE_KEY]) {
    expect(JSON.stringify(answer) + wallet.logs()).not.toContain(secret);
  }
});

test('without Stripe keys, its routes answer 501 and the rest of the wallet runs', async () => {
  const plain = await startWallet({ database: wallet.database });
  expectError(await topUp({}, plain), 501, 'not_enabled', { url: null });
  expectError(await postEvent(plain, stripe.pay(userId, 10).event), 501, 'not_enabled');
  expectError(await plain.admin.post('/admin/api/reconcile'), 501, 'not_enabled');
  expect((await plain.admin.get('/admin/api/reconcile')).body.enabled).toBe(false);
  expect(await plain.balance(userId)).toBe(0);
  expect(await runCommand(['reconcile'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('STRIPE_SECRET_KEY'),
  });
});
