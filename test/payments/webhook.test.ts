import {
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  inParallel,
  startWallet,
  unique,
} from '../support';
import {
  BUYER,
  deliver,
  eventOf,
  postEvent,
  sign,
  startStripe,
  storedEvent,
  WEBHOOK_SECRET,
} from '../support/stripe';

const OLD_SECRET = 'whsec_beingRotatedOut0123456789';

let stripe, wallet;

beforeAll(async () => {
  stripe = await startStripe();
  const STRIPE_WEBHOOK_SECRET = `${WEBHOOK_SECRET},${OLD_SECRET}`;
  wallet = await startWallet({ env: { ...stripe.env, STRIPE_WEBHOOK_SECRET } });
});

const post = (payload: string, signature?: string) =>
  wallet.anonymous.post('/io/wallet/webhook', payload, {
    raw: true,
    headers: { 'stripe-signature': signature },
  });
const countOf = async (table: string) =>
  (await wallet.database.query(`SELECT count(*)::int FROM ${table}`))[0].count;

describe('the signature', () => {
  test.each([
    ['missing', () => undefined],
    ['stale', (payload) => sign(payload, { ageSeconds: 310 })],
    ['made with another secret', (payload) => sign(payload, { secret: 'whsec_other' })],
    ['of other bytes', (payload) => sign(`${payload} `)],
    ['empty', (payload) => sign(payload).replace(/v1=\w+/, 'v1=')],
    ['nonsense', () => 'é,=,t='],
  ])('when %s, is a 400 that stores nothing', async (_, signatureOf) => {
    const user = unique();
    const payload = JSON.stringify(stripe.pay(user, 25).event);
    const answer = await post(payload, signatureOf(payload));
    expectError(answer, 400, 'invalid_signature');
    expect(await wallet.database.tablesThatMention(user)).toEqual([]);
    await eventually(() => wallet.logs().includes(answer.body.request_id));
    expect(JSON.stringify(answer) + wallet.logs()).not.toMatch(/whsec_|secret/i);
  });

  test('may be any secret’s, and one of several', async () => {
    const user = await createCustomer(wallet);
    await bodyOf(postEvent(wallet, stripe.pay(user.id, 10).event, { secret: OLD_SECRET }));
    const payload = JSON.stringify(stripe.pay(user.id, 11).event);
    await bodyOf(post(payload, sign(payload).replace(',', `,v1=${'0'.repeat(64)},`)));
    expect(await user.balance()).toBe(21);
  });
});

test('a signed body that is not JSON is a 400, and one over 1 MiB a 413', async () => {
  expectError(await postEvent(wallet, 'not JSON'), 400, 'invalid_request');
  expectError(await postEvent(wallet, { pad: 'x'.repeat(1 << 20) }), 413, 'payload_too_large');
  await deliver(wallet, eventOf('invoice.paid', { pad: 'x'.repeat(1_000_000) }));
});

test('what is not the wallet’s gets a 200 and moves nothing', async () => {
  const entries = await countOf('entries');
  const { session, event } = stripe.pay(unique(), 80, { metadata: { order: '7' } });
  const ignored = [
    event,
    stripe.refund(session, 500).event,
    stripe.dispute(session).event,
    eventOf('charge.dispute.created', { id: 'dp_1', charge: 'ch_unknown', payment_intent: null }),
    eventOf('charge.refunded', { id: 'ch_1', payment_intent: null }),
    eventOf('customer.created', { id: 'cus_1', email: BUYER.email }),
    eventOf('checkout.session.expired', stripe.pay(unique(), 10).session),
    { ...stripe.pay(unique(), 10).event, account: 'acct_connected' },
    { id: unique('evt'), object: 'v2.core.event', type: 'v1.billing.meter.no_meter_found' },
  ];
  await deliver(wallet, ...ignored);
  for (const each of ignored) {
    expect(await storedEvent(wallet, each)).toMatchObject({ status: 'ignored' });
  }
  await deliver(wallet, 'null', '[]', '{}', '7', { id: 'evt_\0', type: '\ud800', data: 5 });
  expect(await countOf('entries')).toBe(entries);
});

test('NUL and lone surrogates in what the wallet does not need do not stop a credit', async () => {
  const user = await createCustomer(wallet);
  const metadata = { type: 'wallet_topup', user_id: user.id, product: 'a\0b', note: '\ud800' };
  await deliver(wallet, stripe.pay(user.id, 12, { metadata }).event);
  expect(await user.balance()).toBe(12);
});

test('no detail of the buyer reaches a table or the log, and the event’s id does', async () => {
  const { session, event } = stripe.pay(unique(), 25);
  const refunded = stripe.refund(session, 100).event;
  await deliver(wallet, event, refunded);
  await eventually(() => wallet.logs().includes(refunded.id));
  expect(await wallet.database.tablesThatMention(refunded.id)).toEqual(['stripe_events']);
  for (const detail of [BUYER.email, BUYER.name]) {
    expect(await wallet.database.tablesThatMention(detail)).toEqual([]);
    expect(wallet.logs()).not.toContain(detail);
  }
});

test('bad signatures are limited, and a burst of 1,000 signed events is not', async () => {
  const unsigned = await inParallel(10, async () => {
    let answer;
    for (let sent = 0; sent < 125 && answer?.status !== 429; sent++) answer = await post('{}');
    return answer.status;
  });
  expect(unsigned).toContain(429);

  const users = Array.from({ length: 20 }, () => unique());
  const events = Array.from(
    { length: 1000 },
    (_, index) => stripe.pay(users[index % 20], 10).event,
  );
  await inParallel(100, async () => {
    while (events.length > 0) await deliver(wallet, events.pop());
  });
  for (const user of users) expect(await wallet.balance(user)).toBe(500);
}, 120_000);
