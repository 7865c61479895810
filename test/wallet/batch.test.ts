import {
  ARTICLE,
  createCustomer,
  createProductKey,
  expectError,
  expectInvalid,
  inParallel,
  startWallet,
} from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const item = (user, fields = {}) => ({ user_id: user.id, feature: ARTICLE, ...fields });
const batch = (items, options?) =>
  wallet.service.post('/io/wallet/deduct/batch', { items }, options);

test('items are answered in order, and stand or fall alone', async () => {
  const [ada, bob] = [await createCustomer(wallet, 3), await createCustomer(wallet, 1)];
  const { status, body, headers } = await batch([
    item(ada, { count: 2 }),
    item(ada, { count: 2 }),
    item(bob, { feature: 'no.such.feature' }),
    item(bob, { count: -1 }),
    item(bob, { cuont: 1 }),
    null,
    item(bob),
    item(ada),
  ]);

  const error = { allowed: false, statusCode: 400, request_id: headers['x-request-id'] };
  expect(status).toBe(200);
  expect(body.results).toMatchObject([
    { allowed: true, balanceBefore: 3, balanceAfter: 1, deducted: 2 },
    { allowed: false, balanceBefore: 1, required: 2 },
    { ...error, code: 'unknown_feature' },
    { ...error, code: 'invalid_request', param: expect.stringContaining('count') },
    { ...error, code: 'invalid_request', param: expect.stringContaining('cuont') },
    { ...error, code: 'invalid_request' },
    { allowed: true, balanceAfter: 0 },
    { allowed: true, balanceAfter: 0 },
  ]);
});

test('a key is the same key in a batch, later in that batch, and on its own', async () => {
  const user = await createCustomer(wallet, 10);
  const keyed = item(user, { idempotency_key: 'once' });
  const { results } = (await batch([keyed, keyed, { ...keyed, count: 2 }])).body;

  expect(results[0]).toMatchObject({ allowed: true, balanceAfter: 9 });
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toMatchObject({ allowed: false, code: 'idempotency_mismatch' });
  expect((await user.deduct({ idempotency_key: 'once' })).body).toEqual(results[0]);
  expect(await user.balance()).toBe(9);
});

test('1,000 items, in more than the 64 KiB of other bodies, are all charged', async () => {
  const user = await createCustomer(wallet, 1000);
  const items = [...Array(1000).keys()].map((n) => item(user, { idempotency_key: `item-${n}` }));
  const { results } = (await batch(items)).body;
  expect(results.map((result) => result.balanceBefore)).toEqual(items.map((_, n) => 1000 - n));
  expect(await user.balance()).toBe(0);
});

test('batches that name the same wallets in opposite orders do not deadlock', async () => {
  const second = await startWallet({ database: wallet.database });
  const users = await inParallel(10, () => createCustomer(wallet, 20));
  const items = users.map((user) => item(user));
  const answers = await inParallel(20, (index) =>
    index % 2
      ? batch(items)
      : second.service.post('/io/wallet/deduct/batch', { items: items.toReversed() }),
  );
  expect(answers.flatMap(({ body }) => body.results).filter((r) => !r.allowed)).toEqual([]);
  for (const user of users) expect(await user.balance()).toBe(0);
});

test("an item outside the key's features fails alone", async () => {
  const { caller } = await createProductKey(wallet, { features: ['mail.send'] });
  const user = await createCustomer(wallet, 5);
  const items = [item(user), item(user, { feature: 'mail.send' })];
  expect((await caller.post('/io/wallet/deduct/batch', { items })).body.results).toMatchObject([
    { allowed: false, code: 'feature_not_allowed', statusCode: 403 },
    { allowed: true, balanceAfter: 4 },
  ]);
});

test('a batch that is wrong as a whole charges nothing', async () => {
  const user = await createCustomer(wallet, 5);
  for (const items of [undefined, null, [], item(user), 'items', Array(1001).fill(item(user))]) {
    expectInvalid(await batch(items), 'items');
  }
  const withHeader = await batch([item(user)], { headers: { 'idempotency-key': 'for-all' } });
  expectError(withHeader, 400, 'invalid_request', {
    message: expect.stringMatching(/idempotency.key/i),
  });
  const oversized = await batch([item(user), item(user, { feature: 'x'.repeat(1024 * 1024) })]);
  expectError(oversized, 413, 'payload_too_large');
  expect(await user.balance()).toBe(5);
});
