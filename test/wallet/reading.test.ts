import {
  ARTICLE,
  createCustomer,
  expectError,
  expectInvalid,
  freezeClock,
  startWallet,
  sumOfCredits,
} from '../support';

let wallet;
let clock;
beforeAll(async () => {
  wallet = await startWallet();
  clock = await freezeClock(wallet.database);
});

const EMPTY_PAGE = { items: [], nextCursor: null };

function chargeMany(user, count) {
  const items = Array(count).fill({ user_id: user.id, feature: ARTICLE });
  return wallet.service.post('/io/wallet/deduct/batch', { items });
}

test('balance is exact, credits is rounded down, and neither may be cached', async () => {
  const user = await createCustomer(wallet, 7.999999);
  const { body, headers } = await user.readBalance();
  expect(body).toEqual({ credits: 7, balance: 7.999999, held: 0, expiring: [] });
  expect(headers['cache-control']).toBe('no-store');
});

test('a read with a service key has to name the user', async () => {
  expectInvalid(await wallet.service.get('/io/wallet/balance'), 'user_id', { credits: 0 });
  expectInvalid(await wallet.service.get('/io/wallet/transactions'), 'user_id', EMPTY_PAGE);
  for (const query of ['user_id=', 'user_id=a&user_id=b', 'user_id=%00', 'user_id=%20a']) {
    expectInvalid(await wallet.service.get(`/io/wallet/balance?${query}`), 'user_id');
  }
});

test('history is newest first, signed, and holds no staff name or reason', async () => {
  const user = await createCustomer(wallet, 5);
  const { transactionId } = (await user.deduct({ count: 1.5 })).body;
  const unknown = { count: null, usage: null, member: null, description: null, metadata: null };
  const common = { ...unknown, unpaid: null, stripe_session_id: null, created_at: clock.in(0) };
  const id = expect.stringMatching(/^txn_/);
  expect((await user.readPage()).body).toEqual({
    items: [
      {
        ...common,
        id: transactionId,
        type: 'deduct',
        feature: ARTICLE,
        count: 1.5,
        credits: -1.5,
        balance_after: 3.5,
      },
      { ...common, id, type: 'adjustment', feature: null, credits: 5, balance_after: 5 },
    ],
    nextCursor: null,
  });
});

test('paging through entries of one instant, while more arrive, skips and repeats none', async () => {
  const user = await createCustomer(wallet, 1000);
  await chargeMany(user, 60);

  const seen = [];
  let cursor;
  do {
    const page = (await user.readPage({ limit: 7, ...(cursor && { cursor }) })).body;
    seen.push(...page.items);
    cursor = page.nextCursor;
    await chargeMany(user, 5);
  } while (cursor !== null);

  expect(new Set(seen.map((item) => item.created_at)).size).toBe(1);
  expect(new Set(seen.map((item) => item.id)).size).toBe(61);
  expect(seen.map((item) => item.balance_after)).toEqual([...Array(61).keys()].map((n) => 940 + n));
  expect(sumOfCredits(await user.history())).toBe(await user.balance());
});

test('a page has 20 items by default and 100 at most', async () => {
  const user = await createCustomer(wallet, 200);
  await chargeMany(user, 120);
  const sizeOf = async (query) => (await user.readPage(query)).body.items.length;
  expect(await sizeOf({})).toBe(20);
  expect(await sizeOf({ limit: 1 })).toBe(1);
  expect(await sizeOf({ limit: 101 })).toBe(100);
  expect(await sizeOf({ limit: '9'.repeat(30) })).toBe(100);
});

test('a last page that is exactly full has no cursor', async () => {
  const user = await createCustomer(wallet, 5);
  await chargeMany(user, 2);
  expect((await user.readPage({ limit: 3 })).body.nextCursor).toBeNull();
  expect((await user.readPage({ limit: 2 })).body.nextCursor).toEqual(expect.any(String));
});

test('type keeps the listed kinds, across pages', async () => {
  const user = await createCustomer(wallet, 5);
  await user.deduct();
  await user.hold();
  await user.deduct();
  const query = { type: 'adjustment,hold', limit: 1 };
  const first = (await user.readPage(query)).body;
  const last = (await user.readPage({ ...query, cursor: first.nextCursor })).body;
  expect(first.items).toMatchObject([{ type: 'hold' }]);
  expect(last).toMatchObject({ items: [{ type: 'adjustment' }], nextCursor: null });
});

test.each([
  ['limit', '0'],
  ['limit', '-1'],
  ['limit', '1.5'],
  ['limit', 'ten'],
  ['type', 'deduct,gift'],
])('%s=%s is a 400 with an empty page', async (name, value) => {
  const user = await createCustomer(wallet);
  expectInvalid(await user.readPage({ [name]: value }), name, EMPTY_PAGE);
});

test.each(['nonsense!', '-1', "1' OR '1'='1", '9'.repeat(40)])(
  'the cursor %s is refused',
  async (cursor) => {
    const user = await createCustomer(wallet, 1);
    expectError(await user.readPage({ cursor }), 400, 'invalid_cursor', EMPTY_PAGE);
  },
);

test('anyone can read the rates', async () => {
  const { rates } = (await wallet.anonymous.get('/io/wallet/rates')).body;
  const described = { label: expect.any(String), credits: 1 };
  expect(rates).toEqual([
    { ...described, feature: ARTICLE, unit: expect.stringContaining('article') },
    { ...described, feature: 'mail.send', unit: '1000 emails' },
  ]);
});
