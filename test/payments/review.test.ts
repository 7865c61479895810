import {
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  expectInvalid,
  startIssuer,
  startProxy,
  startWallet,
  unique,
} from '../support';
import { deliver, startStripe, storedEvent } from '../support/stripe';

const EVENTS = '/admin/api/stripe-events';
const LAST_YEAR = Math.floor(Date.now() / 1000) - 365 * 86_400;

let stripe, issuer, wallet;

beforeAll(async () => {
  stripe = await startStripe();
  issuer = await startIssuer();
  wallet = await startWallet({
    env: { ...stripe.env, ...issuer.env },
  });
});

const replay = ({ id }, instance = wallet) => bodyOf(instance.admin.post(`${EVENTS}/${id}/replay`));
const auditOf = ({ id }) =>
  wallet.database.query('SELECT action, reason FROM audit_records WHERE subject = $1', [id]);

async function expectReview(event, reason: RegExp) {
  expect(await storedEvent(wallet, event)).toMatchObject({
    status: 'needs_review',
    reason: expect.stringMatching(reason),
  });
}

test.each([undefined, '', ' usr', 'usr\0', '\udc00', 'u'.repeat(256), 7])(
  'a bad user_id (%#) needs review, and credits on replay once it is mended at Stripe',
  async (userId) => {
    const { session, event } = stripe.pay(userId, 25);
    const refunded = stripe.refund(session, 500).event;
    await deliver(wallet, event, refunded);
    await expectReview(event, /user_id/);
    await expectReview(refunded, /user_id/);
    expect((await replay(event)).status).toBe('needs_review');

    session.metadata.user_id = unique();
    expect(await replay(event)).toMatchObject({ status: 'applied', reason: null });
    expect(await wallet.balance(session.metadata.user_id)).toBe(20);
  },
);

test.each([
  [{ currency: 'jpy', amount_total: 4500 }, /jpy/],
  [{ amount_total: null }, /amount_total/],
  [{ amount_total: -2500 }, /amount_total/],
  [{ amount_total: 2 ** 52 }, /more than a wallet can hold/],
])('a session with %j needs review and credits nothing', async (fields, reason) => {
  const user = await createCustomer(wallet);
  const { event } = stripe.pay(user.id, 25, fields);
  await deliver(wallet, event);
  await expectReview(event, reason);
  expect(await user.entries()).toEqual([]);
});

test('a refund in a currency that the payment is not in needs review', async () => {
  const { session, event } = stripe.pay(unique(), 25);
  const refunded = stripe.refund(session, 500, { currency: 'chf' }).event;
  await deliver(wallet, event, refunded);
  await expectReview(refunded, /chf/);
});

test('a payment past the balance limit waits for a replay, which credits once', async () => {
  const user = await createCustomer(wallet, 999_999_990);
  const { event } = stripe.pay(user.id, 25);
  await deliver(wallet, event);
  await expectReview(event, /limit/);

  await user.adjust({ credits: -999_999_990 });
  await replay(event);
  expect(await replay(event)).toMatchObject({ status: 'applied', user_id: user.id });
  expect(await user.balance()).toBe(25);
  expect(await auditOf(event)).toEqual(
    Array(2).fill({ action: 'stripe_event.replay', reason: null }),
  );
});

test('an event credits only under a key of its own mode', async () => {
  const env = { ...stripe.env, STRIPE_SECRET_KEY: 'sk_live_standIn0123456789abcdef' };
  const live = await startWallet({ env, database: wallet.database });
  const user = await createCustomer(wallet);
  const testEvent = stripe.pay(user.id, 10).event;
  const liveEvent = { ...stripe.pay(user.id, 20).event, livemode: true };
  await deliver(live, testEvent);
  await deliver(wallet, liveEvent);
  await expectReview(testEvent, /test event/);
  await expectReview(liveEvent, /live event/);
  expect(await user.balance()).toBe(0);

  await replay(liveEvent, live);
  await live.stop();
  expect(await user.balance()).toBe(20);
});

test('a refund of a session before STRIPE_CREDIT_FROM waits for its own paid event', async () => {
  const user = await createCustomer(wallet, 5);
  const { session, event } = stripe.pay(user.id, 100, { created: LAST_YEAR });
  const refunded = stripe.refund(session, 3000).event;
  await deliver(wallet, refunded);
  await expectReview(refunded, /STRIPE_CREDIT_FROM/);
  expect(await user.balance()).toBe(5);

  await deliver(wallet, event);
  expect(await user.balance()).toBe(75);
  await eventually(async () => (await storedEvent(wallet, refunded)).status === 'applied');
  await deliver(wallet, stripe.refund(session, 1000).event);
  expect(await user.balance()).toBe(65);
});

test('staff close a review with a reason, and a redelivery does not reopen it', async () => {
  const { event } = stripe.pay('', 25);
  await deliver(wallet, event);
  const dismiss = (body) => wallet.admin.post(`${EVENTS}/${event.id}/dismiss`, body);
  expectInvalid(await dismiss({}), 'reason');
  await bodyOf(dismiss({ reason: 'Refunded at Stripe' }));
  await deliver(wallet, event);
  expect((await storedEvent(wallet, event)).status).toBe('ignored');
  expectError(await dismiss({ reason: 'Again' }), 400, 'invalid_request');
  expect(await auditOf(event)).toEqual([
    { action: 'stripe_event.dismiss', reason: 'Refunded at Stripe' },
  ]);
  expectError(await wallet.admin.post(`${EVENTS}/evt_none/replay`), 404, 'not_found');
});

test('events are listed by status, newest first, a page at a time', async () => {
  const events = ['', unique(), '', ''].map((userId) => stripe.pay(userId, 10).event);
  await deliver(wallet, ...events);
  const list = (query = '') =>
    bodyOf(wallet.admin.get(`${EVENTS}?status=needs_review&limit=2${query}`));
  const first = await list();
  const second = await list(`&cursor=${first.nextCursor}`);
  const ids = [...first.items, second.items[0]].map(({ id }) => id);
  expect(ids).toEqual([events[3].id, events[2].id, events[0].id]);
  expectInvalid(await wallet.admin.get(`${EVENTS}?status=lost`), 'status');
  expectError(await wallet.admin.get(`${EVENTS}?cursor=x`), 400, 'invalid_cursor');
});

test.each([
  ['viewer', [200, 200, 403, 403, 403]],
  ['support', [200, 200, 200, 200, 403]],
  ['admin', [200, 200, 200, 200, 200]],
])('a %s who lists, watches, replays, dismisses and reconciles gets %j', async (role, statuses) => {
  const staff = wallet.withToken(await issuer.token({ sub: unique(), roles: [`wallet-${role}`] }));
  const { event } = stripe.pay('', 10);
  await deliver(wallet, event);
  const answers = [
    await staff.get(EVENTS),
    await staff.get('/admin/api/reconcile'),
    await staff.post(`${EVENTS}/${event.id}/replay`),
    await staff.post(`${EVENTS}/${event.id}/dismiss`, { reason: 'Refunded at Stripe' }),
    await staff.post('/admin/api/reconcile', { since: '2999-01-01T00:00:00Z' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual(statuses);
});

test('the backlog is in /metrics, which still answers when the database does not', async () => {
  const proxy = await startProxy(wallet.database.port);
  const { env } = stripe;
  const { database } = wallet;
  const watched = await startWallet({
    database,
    env: { ...env, DATABASE_URL: database.urlThrough(proxy.port) },
  });
  await deliver(wallet, stripe.pay('', 10).event);
  const line = /^wallet_stripe_events_backlog\{status="needs_review"\} [1-9]/m;
  await eventually(async () => line.test(await bodyOf(watched.admin.get('/metrics'))));
  proxy.refuse();
  expect(await bodyOf(watched.admin.get('/metrics'))).toMatch(line);
});
