import {
  ARTICLE,
  createCustomer,
  customer,
  expectError,
  inParallel,
  startWallet,
  sumOfCredits,
  unique,
} from '../support';

let wallet;
let second;
beforeAll(async () => {
  wallet = await startWallet();
  second = await startWallet({ database: wallet.database });
});

async function priced(rate) {
  const feature = unique('test.feature');
  await wallet.setRate(feature, rate);
  return feature;
}

test('the first charge on the demo wallet takes 1 of its 42 credits', async () => {
  const { status, body } = await customer(wallet, 'usr_123').deduct({
    count: 1,
    idempotency_key: 'article:my-post-slug',
  });
  expect(status).toBe(200);
  expect(body).toEqual({
    allowed: true,
    balanceBefore: 42,
    balanceAfter: 41,
    deducted: 1,
    transactionId: expect.stringMatching(/^txn_/),
  });
});

test('too small a balance is a 200 that denies, and debits nothing', async () => {
  const user = await createCustomer(wallet, 2.999999);
  const { status, body } = await user.deduct({ count: 3 });
  expect(status).toBe(200);
  expect(body).toEqual({
    allowed: false,
    balanceBefore: 2.999999,
    required: 3,
    reason: 'insufficient_balance',
  });
  expect(await user.entries()).toEqual([['adjustment', 2.999999]]);
});

test('of 200 parallel charges on a balance of 50, over two instances, exactly 50 pass', async () => {
  const user = await createCustomer(wallet, 50);
  const answers = await inParallel(200, (index) =>
    user.via([wallet, second][index % 2].service).deduct({ idempotency_key: `charge-${index}` }),
  );

  expect(answers.filter(({ status }) => status !== 200)).toEqual([]);
  const left = answers.filter(({ body }) => body.allowed).map(({ body }) => body.balanceAfter);
  expect(left.sort((a, b) => a - b)).toEqual([...Array(50).keys()]);
  expect(await user.balance()).toBe(0);
  expect(await user.history()).toHaveLength(51);
});

test('for an unknown user no charge passes, and neither charging nor reading stores a row', async () => {
  const user = await createCustomer(wallet);
  const answers = await inParallel(200, (index) =>
    user.via([wallet, second][index % 2].service).deduct({ idempotency_key: `charge-${index}` }),
  );
  for (const { body } of answers) {
    expect(body).toEqual({
      allowed: false,
      balanceBefore: 0,
      required: 1,
      reason: 'insufficient_balance',
    });
  }
  expect((await user.hold()).status).toBe(402);
  expect((await user.adjust({ credits: -1 })).status).toBe(402);
  expect((await user.readBalance()).body).toEqual({
    credits: 0,
    balance: 0,
    held: 0,
    expiring: [],
  });
  expect((await user.readPage()).body).toEqual({ items: [], nextCursor: null });

  expect(await wallet.database.tablesThatMention(user.id)).toEqual([]);
  await wallet.fund(user.id, 1);
  expect(await wallet.database.tablesThatMention(user.id)).toContain('wallets');
});

test('parallel first credits to a new wallet, over two instances, all count', async () => {
  const id = unique();
  await inParallel(40, (index) => [wallet, second][index % 2].fund(id, 1));
  expect(await wallet.balance(id)).toBe(40);
});

test('ten charges of 0.1 on a balance of 1 leave exactly 0', async () => {
  const user = await createCustomer(wallet, 1);
  const left = [];
  for (let charge = 0; charge < 10; charge++) {
    left.push((await user.deduct({ count: 0.1 })).body.balanceAfter);
  }
  expect(left).toEqual([0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0]);
  expect((await user.deduct({ count: 0.000001 })).body.allowed).toBe(false);
  expect(sumOfCredits(await user.history())).toBe(0);
});

test.each([
  { rate: 1, count: undefined, cost: 1 },
  { rate: 1, count: 0.001, cost: 0.001 },
  { rate: '2.5', count: '2.5', cost: 6.25 },
  { rate: 0.1, count: 3, cost: 0.3 },
  { rate: 1.005, count: 1000, cost: 1005 },
  { rate: 0.000001, count: 1.5, cost: 0.000002 },
  { rate: 0.000001, count: 2.5, cost: 0.000003 },
  { rate: 0.000001, count: 2.4999999, cost: 0.000002 },
  { rate: 0.000001, count: 1e-300, cost: 0.000001 },
  { rate: 0.000001, count: 1e9, cost: 1000 },
  { rate: 0, count: 5, cost: 0 },
  { rate: 999_999_999.999999, count: 1, cost: 999_999_999.999999 },
])('$count at a rate of $rate costs $cost', async ({ rate, count, cost }) => {
  const user = await createCustomer(wallet, 999_999_999.999999);
  const { body } = await user.deduct({ feature: await priced(rate), count });
  expect(body).toMatchObject({ allowed: true, balanceBefore: 999_999_999.999999, deducted: cost });
  expect(await user.balance()).toBe((999_999_999_999_999 - Math.round(cost * 1e6)) / 1e6);
});

test('a free feature is allowed for a user who has never had credits', async () => {
  const user = await createCustomer(wallet);
  const { body } = await user.deduct({ feature: await priced(0) });
  expect(body).toMatchObject({ allowed: true, deducted: 0, balanceAfter: 0 });
});

test('a cost above the largest amount is a 400', async () => {
  const user = await createCustomer(wallet, 5);
  const answer = await user.deduct({ feature: await priced(1), count: 1e9 });
  expectError(answer, 400, 'invalid_request', { allowed: false, param: 'count' });
});

test.each(['no.such.feature', ARTICLE.toUpperCase(), 'constructor', '__proto__'])(
  'the feature %s has no rate, and is refused',
  async (feature) => {
    const user = await createCustomer(wallet, 5);
    const answer = await user.deduct({ feature });
    expect(answer).toMatchObject({ status: 400, body: { allowed: false, param: 'feature' } });
    expect(await user.balance()).toBe(5);
  },
);

test('a feature without a rate has a code of its own', async () => {
  const answer = await customer(wallet, 'usr_123').deduct({ feature: 'no.such.feature' });
  expectError(answer, 400, 'unknown_feature');
});

test('user ids are opaque and case-sensitive', async () => {
  const ids = ['Ada', 'ada', 'é', 'e\u0301', 'auth0|a/b?c#d%20e+f', `'); --"\\{},`, 'NULL'];
  ids.push('__proto__', '😀'.repeat(255));
  for (const [index, id] of ids.entries()) await wallet.fund(id, index + 1);
  const answers = await Promise.all(
    ids.map((id) => customer(wallet, id).deduct({ idempotency_key: id })),
  );
  expect(answers.map(({ body }) => body.balanceAfter)).toEqual([...ids.keys()]);
  expect(await Promise.all(ids.map(wallet.balance))).toEqual([...ids.keys()]);
});
