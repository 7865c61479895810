import {
  bodyOf,
  createCustomer,
  expectError,
  expectInvalid,
  startIssuer,
  startWallet,
  unique,
} from '../support';
import { deliver, startStripe } from '../support/stripe';

const PATH = '/admin/api/payments';

let stripe, issuer, wallet, user;

beforeAll(async () => {
  [stripe, issuer] = await Promise.all([startStripe(), startIssuer()]);
  wallet = await startWallet({ env: { ...stripe.env, ...issuer.env } });
});
beforeEach(async () => {
  stripe.heal();
  user = await createCustomer(wallet);
});

const list = (query = '') => bodyOf(wallet.admin.get(`${PATH}?user_id=${user.id}${query}`));
const recheck = (stripe_id, staff = wallet.admin) => staff.post(`${PATH}/recheck`, { stripe_id });

async function order() {
  const body = {
    user_id: user.id,
    amountDollars: 25,
    product: 'blog',
    returnUrl: 'https://a.test',
  };
  return stripe.sessionAt(
    (await bodyOf(wallet.service.post('/io/wallet/topup-session', body))).url,
  );
}

test('a payment whose event was lost is listed, and a recheck credits it once', async () => {
  const session = await order();
  expect(await bodyOf(recheck(session.id))).toMatchObject({ status: 'open', moved: 0 });
  const event = stripe.complete(session, { taxCents: 500 });
  expect((await list('&status=open')).items).toMatchObject([{ session_id: session.id, paid: 0 }]);

  const credited = { status: 'credited', ordered: 25, paid: 30, credited: 25 };
  expect(await bodyOf(recheck(session.id))).toMatchObject({ ...credited, moved: 25 });
  await deliver(wallet, event);
  expect(await bodyOf(recheck(session.payment_intent))).toMatchObject({ ...credited, moved: 0 });
  expect(await user.entries()).toEqual([['topup', 25]]);
  const { items } = await bodyOf(wallet.admin.get(`/admin/api/audit?user_id=${user.id}`));
  expect(items[1]).toMatchObject({ action: 'payment.recheck', after: { credits: 25 } });
});

test.each(['payment_intent', 'charge', 'id'])(
  'an unknown one is found by its refund’s %s',
  async (field) => {
    const { refund } = stripe.refund(stripe.pay(user.id, 40).session, 1000);
    expect(await bodyOf(recheck(refund[field]))).toMatchObject({ refunded: 10, moved: 30 });
  },
);

test('an expired session has failed, and one that a bank holds is pending', async () => {
  const [expired, delayed] = [await order(), await order()];
  expired.status = 'expired';
  stripe.complete(delayed, { isDelayed: true });
  expect((await bodyOf(recheck(expired.id))).status).toBe('failed');
  expect((await bodyOf(recheck(delayed.id))).status).toBe('pending');
  expect(await user.entries()).toEqual([]);
});

test('a recheck says why it cannot be done, and needs support', async () => {
  const foreign = stripe.pay(user.id, 10, { metadata: {} }).session;
  for (const id of [foreign.id, foreign.payment_intent, 'cs_none', '../refunds']) {
    expectError(await recheck(id), 404, 'not_found');
  }
  const inEuros = stripe.pay(user.id, 10, { currency: 'eur' }).session;
  expectError(await recheck(inEuros.id), 400, 'invalid_request', {
    message: expect.stringContaining('eur'),
  });

  const { session } = stripe.pay(user.id, 10);
  const as = async (role) => wallet.withToken(await issuer.token({ sub: unique(), roles: [role] }));
  expectError(await recheck(session.id, await as('wallet-viewer')), 403, 'role_required');
  stripe.fail(500, { path: '/refunds' });
  expectError(await recheck(session.id), 502, 'upstream_error');
  stripe.heal();
  expect((await bodyOf(recheck(session.id, await as('wallet-support')))).moved).toBe(10);
});

test('payments are listed by date, newest first, a page at a time', async () => {
  const days = ['2031-03-01', '2031-03-02', '2031-03-02', '2031-03-03'];
  for (const [index, day] of days.entries()) {
    const fields = { created: Date.parse(day) / 1000, id: `cs_${user.id}_${index}` };
    await deliver(wallet, stripe.pay(user.id, 10 + index, fields).event);
  }
  const first = await list('&limit=2');
  const second = await list(`&limit=2&cursor=${first.nextCursor}`);
  expect([...first.items, ...second.items].map(({ amount }) => amount)).toEqual([13, 12, 11, 10]);
  expect(second.nextCursor).toBeNull();
  expect((await list('&from=2031-03-02&to=2031-03-02')).items).toHaveLength(2);
  expectInvalid(await wallet.admin.get(`${PATH}?status=lost`), 'status');
  expectError(await wallet.admin.get(`${PATH}?cursor=x`), 400, 'invalid_cursor');
});
