import { bodyOf, createCustomer, customer, expectError, freezeClock, unique } from '../support';
import { act, api, read, readAllPages, startWithStaff } from './staff';

let wallet, hire, clock;

beforeAll(async () => {
  ({ wallet, hire } = await startWithStaff());
  clock = await freezeClock(wallet.database);
});

test('support cannot resume their own wallet, but a colleague or an admin can', async () => {
  const [support, colleague, admin] = await Promise.all(['support', 'support', 'admin'].map(hire));
  for (const { userId } of [support, admin]) {
    await wallet.fund(userId, 5);
    await bodyOf(act(support, userId, 'suspend'));
  }
  expectError(await act(support, support.userId, 'resume'), 403, 'support_limit_exceeded');
  expectError(await customer(wallet, support.userId).deduct(), 403, 'wallet_suspended');
  await bodyOf(act(colleague, support.userId, 'resume'));
  await bodyOf(act(admin, admin.userId, 'resume'));
});

describe('creating a product key', () => {
  const create = (terms) => wallet.admin.post(api('keys'), { scopes: ['read'], ...terms });
  const keysOf = async (product) =>
    (await readAllPages(wallet, 'keys')).filter((key) => key.product === product);

  test('with an idempotency key makes one, and shows its secret once', async () => {
    const terms = { product: unique(), idempotency_key: unique() };
    const answers = await Promise.all(Array.from({ length: 6 }, () => create(terms)));
    const [first, ...replays] = answers.sort((a, b) => b.body.key.length - a.body.key.length);
    for (const { headers, body } of replays) {
      expect([headers['idempotent-replayed'], body]).toEqual(['true', { ...first.body, key: '' }]);
    }
    expect(await keysOf(terms.product)).toHaveLength(1);
    expect(
      await customer(wallet, 'usr_123', wallet.withKey(first.body.key)).readBalance(),
    ).toMatchObject({ status: 200 });

    const stored = await wallet.database.query(
      'SELECT k::text FROM product_keys k UNION ALL SELECT a::text FROM audit_records a',
    );
    expect(JSON.stringify(stored)).toContain(first.body.prefix);
    expect(JSON.stringify(stored)).not.toContain(first.body.key.slice(12));
  });

  test('refuses the same key for other terms, and never revives a revoked key', async () => {
    const terms = { product: unique(), idempotency_key: unique() };
    const { id } = await bodyOf(create(terms));
    for (const change of [{ scopes: ['grant'] }, { features: ['a'] }, { product: 'other' }]) {
      expectError(await create({ ...terms, ...change }), 409, 'idempotency_mismatch');
    }
    await bodyOf(wallet.admin.post(api(`keys/${id}/revoke`), {}));
    expect(await bodyOf(create(terms))).toMatchObject({ id, status: 'revoked' });
  });

  test('without one makes a key each time', async () => {
    const product = unique();
    await Promise.all([create({ product }), create({ product })]);
    expect(await keysOf(product)).toHaveLength(2);
  });
});

describe('an id that no wallet has', () => {
  beforeAll(async () => {
    const ids = ['Grace.Hopper@example.com', 'linus', 'Émile', 'customer-48213', 'zebra'];
    for (const id of ids) await wallet.fund(id, 1);
  });

  test.each([
    ['grace.hopper@EXAMPLE.com', ['Grace.Hopper@example.com']],
    ['grace.h', ['Grace.Hopper@example.com']],
    ['<Linus@example.org>', ['linus']],
    ['émile', ['Émile']],
    ['ucstomer-48213', ['customer-48213']],
    ['customer-48913', ['customer-48213']],
    ['custmer-48213', ['customer-48213']],
    ['nobody@example.com', []],
  ])('%j suggests %j', async (q, similar_user_ids) => {
    expect(await read(wallet, 'search', { q })).toMatchObject({ items: [], similar_user_ids });
  });

  test('has the same suggestions on its own page, and a real wallet has none', async () => {
    expect(await read(wallet, 'wallets/LINUS')).toMatchObject({
      exists: false,
      similar_user_ids: ['linus'],
    });
    expect((await read(wallet, 'wallets/linus')).similar_user_ids).toEqual([]);
  });
});

test('a space escapes the ids of dots in a path, and no other id', async () => {
  await bodyOf(act(wallet.admin, ' ..', 'adjustments', { credits: 2 }));
  expect(await wallet.balance('..')).toBe(2);
  expect(await read(wallet, 'wallets/%20..')).toMatchObject({ user_id: '..', balance: 2 });
  expectError(await wallet.admin.get(api('wallets/%20...')), 400, 'invalid_request');
});

test('a refund preview leaves out what an ended grant takes back, and changes nothing', async () => {
  const user = await createCustomer(wallet, 10);
  await bodyOf(act(wallet.admin, user.id, 'grants', { credits: 4, expires_at: clock.in(60) }));
  await user.deduct({ count: 7 });
  const [{ id: transaction_id }] = await user.history();
  const preview = (fields = {}) =>
    read(wallet, `wallets/${user.id}/refund-preview`, { transaction_id, ...fields });
  expect(await preview()).toEqual({ balance: 7, refunded: 7, expired: 0, balance_after: 14 });

  await clock.advance(61);
  expect(await preview()).toEqual({ balance: 7, refunded: 7, expired: 4, balance_after: 10 });
  expect(await preview({ credits: 3.5 })).toMatchObject({ expired: 0.5, balance_after: 10 });
  expect(await user.balance()).toBe(7);
  await bodyOf(act(wallet.admin, user.id, 'refunds', { transaction_id }));
  expect(await preview()).toEqual({ balance: 10, refunded: 0, expired: 0, balance_after: 10 });
});
