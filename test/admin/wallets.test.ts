import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  customer,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  unique,
} from '../support';
import { deliver, startStripe } from '../support/stripe';
import { act, api, read, readAllPages, startWithStaff } from './staff';

let wallet, stripe, clock, product;

beforeAll(async () => {
  stripe = await startStripe();
  ({ wallet } = await startWithStaff(stripe.env));
  clock = await freezeClock(wallet.database);
  product = await createProductKey(wallet);
});

describe('the wallet list', () => {
  const idsOf = async (query) =>
    (await readAllPages(wallet, 'wallets', query)).map(({ user_id }) => user_id);

  test('pages through a prefix, which is text and not a pattern', async () => {
    const prefix = unique();
    const ids = ['%', '%/é', '_', 'a b', '😀'].map((end) => prefix + end);
    for (const id of [...ids].reverse()) await wallet.fund(id, 1);
    expect(await idsOf({ prefix, limit: 2 })).toEqual(ids);
    expect(await idsOf({ prefix: `${prefix}%` })).toEqual(ids.slice(0, 2));
    expect(await idsOf({ limit: 3 })).toEqual(expect.arrayContaining(['usr_123', ...ids]));
  });

  test('is filtered by debt and by suspension', async () => {
    const prefix = unique();
    const [debtor, plain, suspended] = ['a', 'b', 'c'].map((end) => prefix + end);
    const { session, event } = stripe.pay(debtor, 10);
    await deliver(wallet, event);
    await customer(wallet, debtor).deduct({ count: 4 });
    await deliver(wallet, stripe.refund(session, 1000).event);
    for (const id of [plain, suspended]) await wallet.fund(id, 1);
    await act(wallet.admin, suspended, 'suspend');

    expect((await read(wallet, 'wallets', { prefix, in_debt: true })).items).toMatchObject([
      { user_id: debtor, balance: -4, held: 0, suspended: false },
    ]);
    expect(await idsOf({ prefix, suspended: true })).toEqual([suspended]);
    expect(await idsOf({ prefix, suspended: false, in_debt: false })).toEqual([plain]);
    expect((await read(wallet, 'overview')).attention).toMatchObject({
      wallets_in_debt: 1,
      wallets_suspended: 1,
    });
  });

  test('names a bad filter or cursor', async () => {
    expectInvalid(await wallet.admin.get(api('wallets', { in_debt: 'maybe' })), 'in_debt');
    expectError(await wallet.admin.get(api('wallets', { cursor: 'usr_1' })), 400, 'invalid_cursor');
  });
});

describe('a wallet', () => {
  test('shows its balance, open holds, live grants and payments', async () => {
    const user = await createCustomer(wallet, 0, product.caller);
    const { session, event } = stripe.pay(user.id, 25);
    await deliver(wallet, event);
    const expires_at = clock.in(3600);
    const grant = await bodyOf(user.grant({ credits: 5, expires_at }));
    const hold = await bodyOf(user.hold({ count: 1.5 }));
    await user.release((await user.hold()).body.holdId);

    expect(await read(wallet, `wallets/${user.id}`)).toMatchObject({
      ...(await user.readBalance()).body,
      balance: 28.5,
      exists: true,
      suspended: false,
      holds: [{ id: hold.holdId, held: 1.5, product: product.product, expires_at: hold.expiresAt }],
      grants: [{ transaction_id: grant.transactionId, granted: 5, remaining: 3.5, expires_at }],
      payments: [{ session_id: session.id, credited: 25 }],
    });
  });

  test('of an unknown user is empty, is not stored, and can be credited', async () => {
    const userId = `auth0|${unique()}/é`;
    const path = `wallets/${encodeURIComponent(userId)}`;
    expect(await read(wallet, path)).toMatchObject({ user_id: userId, exists: false, balance: 0 });
    expect(await read(wallet, `${path}/transactions`)).toEqual({ items: [], nextCursor: null });
    expect(await wallet.database.tablesThatMention(userId)).toEqual([]);
    await wallet.fund(userId, 2);
    expect(await read(wallet, path)).toMatchObject({ exists: true, balance: 2 });
  });

  test('has a history that links each refund to its charge', async () => {
    const user = await createCustomer(wallet, 20, product.caller);
    const charged = await user.deduct({ count: 10, idempotency_key: 'post-1' });
    const chargeId = charged.body.transactionId;
    await user.refund({ transaction_id: chargeId, credits: 1 });
    await act(wallet.admin, user.id, 'refunds', { transaction_id: chargeId, credits: 3 });
    await user.deduct();

    const path = `wallets/${user.id}/transactions`;
    const items = await readAllPages(wallet, path, { limit: 2 });
    expect(items).toMatchObject(await user.history());
    expect(items).toMatchObject([
      { type: 'deduct', refunded: 0 },
      { credits: 3, actor: 'admin-token', reason: 'Ticket 7', related_transaction_id: chargeId },
      { credits: 1, refunded: null, related_transaction_id: chargeId },
      {
        id: chargeId,
        refunded: 4,
        feature: ARTICLE,
        product: product.product,
        idempotency_key: 'post-1',
        request_id: charged.headers['x-request-id'],
      },
      { type: 'adjustment' },
    ]);
    const refunds = items.slice(1, 3);
    expect((await read(wallet, path, { type: 'refund' })).items).toEqual(refunds);
    expect(await read(wallet, `${path}/${chargeId}`)).toEqual({ ...items[3], refunds });
    for (const missing of [`wallets/usr_123/transactions/${chargeId}`, `${path}/${chargeId}0`]) {
      expectError(await wallet.admin.get(api(missing)), 404, 'not_found');
    }
  });
});

describe('with no sweeper, what is due shows as expired in', () => {
  test.each([
    [
      'the list',
      async (id) => (await read(wallet, 'wallets', { prefix: id })).items,
      [{ balance: 10, held: 0 }],
    ],
    ['the wallet', (id) => read(wallet, `wallets/${id}`), { balance: 10, holds: [], grants: [] }],
    [
      'the history',
      async (id) => (await read(wallet, `wallets/${id}/transactions`, { limit: 2 })).items,
      [{ type: 'expiry' }, { type: 'hold_release' }],
    ],
    [
      'a search',
      async (_, q) => (await read(wallet, 'search', { q })).items,
      [{ detail: 'expired' }],
    ],
    [
      'the export',
      async (id) => ({ text: (await read(wallet, 'exports/transactions.csv')).split(id).at(-1) }),
      { text: expect.stringMatching(/^,expiry,-5,10,/) },
    ],
  ])('%s', async (_, look, expected) => {
    const user = await createCustomer(wallet, 10, product.caller);
    await user.grant({ credits: 5, expires_at: clock.in(20) });
    const { holdId } = (await user.hold({ count: 7, ttl_seconds: 10 })).body;
    await clock.advance(20);
    expect(await look(user.id, holdId)).toMatchObject(expected);
  });
});

describe('search', () => {
  const find = async (q) => (await read(wallet, 'search', { q })).items;

  test('finds each kind of id, also as pasted with spaces around it', async () => {
    const user = await createCustomer(wallet, 10);
    const key = unique('key');
    const { body, headers } = await user.deduct({ idempotency_key: key });
    const { holdId } = (await user.hold()).body;
    const { session, event } = stripe.pay(user.id, 25);
    await deliver(wallet, event);
    const suspension = await act(wallet.admin, user.id, 'suspend');

    const charge = { kind: 'transaction', id: body.transactionId, transaction: { credits: -1 } };
    const payment = { kind: 'payment', id: session.id, matched: 'stripe_id', detail: 'credited' };
    const stripeHits = [payment, { kind: 'stripe_event', id: event.id, detail: 'applied' }];
    for (const [id, hits] of [
      [user.id, [{ kind: 'wallet', id: user.id, matched: 'user_id' }]],
      [body.transactionId, [{ ...charge, matched: 'transaction_id' }]],
      [headers['x-request-id'], [{ ...charge, matched: 'request_id' }]],
      [key, [{ ...charge, matched: 'idempotency_key' }]],
      [holdId, [{ kind: 'hold', id: holdId, detail: 'open', transaction: { type: 'hold' } }]],
      [suspension.headers['x-request-id'], [{ kind: 'audit_record', detail: 'wallet.suspend' }]],
      [session.id, stripeHits],
      [session.payment_intent, stripeHits],
      [event.id, stripeHits],
    ]) {
      const expected = hits.map((hit) => ({ ...hit, user_id: user.id }));
      expect(await find(id)).toMatchObject(expected);
      expect(await find(`\u00a0 ${id}\t\n`)).toMatchObject(expected);
    }
    expect(await find(body.transactionId.replace('txn', 'hold'))).toEqual([]);
  });

  test('finds a key that really has spaces around it', async () => {
    const key = ` ${unique('key')} `;
    await (await createCustomer(wallet, 1)).deduct({ idempotency_key: key });
    expect(await find(key)).toMatchObject([{ transaction: { idempotency_key: key } }]);
  });

  test.each(['%', "' OR ''='", 'USR_123', 'txn_1'])('finds nothing for %s', async (q) => {
    expect(await read(wallet, 'search', { q })).toEqual({
      items: [],
      nextCursor: null,
      truncated: false,
      refusals: [],
      similar_user_ids: q === 'USR_123' ? ['usr_123'] : [],
    });
  });

  test.each(['', '  ', 'a\0b'])('refuses %j', async (q) => {
    expectInvalid(await wallet.admin.get(api('search', { q })), 'q');
  });

  test('says so when more match than it gives', async () => {
    const q = unique('welcome');
    await inParallel(51, () =>
      customer(wallet, unique(), product.caller).grant({ credits: 1, idempotency_key: q }),
    );
    const { items, truncated } = await read(wallet, 'search', { q });
    expect([items.length, truncated]).toEqual([50, true]);
  });
});
