import fc from 'fast-check';
import { ARTICLE, bodyOf, createCustomer, runCommand, startWallet, unique } from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

afterEach(async () => {
  expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 0,
  });
});

// A batch goes into one group, and a group of this size is written in several slices.
const SIZE = 900;

const batchOf = async (itemAt) => {
  const items = Array.from({ length: SIZE }, (_, index) => ({
    feature: ARTICLE,
    ...itemAt(index),
  }));
  return (await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }))).results;
};

test('a key that comes again in a later slice replays', async () => {
  const user = await createCustomer(wallet, 1000);
  const results = await batchOf((index) => ({
    user_id: user.id,
    idempotency_key: `key-${index % 300}`,
  }));
  expect(results.slice(300, 600)).toEqual(results.slice(0, 300));
  expect(results.slice(600)).toEqual(results.slice(0, 300));
  expect(await user.balance()).toBe(700);
});

test('a wallet that one slice creates is there for the next', async () => {
  await wallet.setRate('free', 0);
  const userId = unique('usr');
  const results = await batchOf(() => ({ user_id: userId, feature: 'free' }));
  expect(new Set(results.map(({ transactionId }) => transactionId)).size).toBe(SIZE);
  expect(await wallet.history(userId)).toHaveLength(SIZE);
});

test('a failure in a late slice does not repeat the slices before it', async () => {
  const user = await createCustomer(wallet, 1000);
  await wallet.database.query(`
    ALTER TABLE entries ADD CONSTRAINT poisoned CHECK (idempotency_key <> 'poison') NOT VALID`);
  const results = await batchOf((index) => ({
    user_id: user.id,
    idempotency_key: index === 600 ? 'poison' : null,
  }));
  expect(results.splice(600, 1)).toMatchObject([{ allowed: false, code: 'internal_error' }]);
  expect(results.map(({ balanceAfter }) => balanceAfter)).toEqual(
    results.map((_, index) => 999 - index),
  );
  expect(await user.balance()).toBe(1000 - (SIZE - 1));
});

test("keys that look like PostgreSQL's array syntax are stored as they were sent", async () => {
  const pieces = fc.constantFrom(
    '"',
    '\\',
    '{',
    '}',
    ',',
    ' ',
    'NULL',
    'null',
    "'",
    'é',
    '😀',
    '\u2028',
  );
  const samples = fc.sample(fc.string({ unit: pieces, minLength: 1 }), { seed: 1, numRuns: SIZE });
  // A backslash before a letter of an escape takes the driver's path, and the others a faster one.
  for (const keys of [samples.filter((key) => !key.includes('\\n')), samples]) {
    const user = await createCustomer(wallet, 1000);
    await batchOf((index) => ({ user_id: user.id, idempotency_key: keys[index % keys.length] }));
    const stored = await wallet.database.query(
      `SELECT idempotency_key FROM entries WHERE user_id = $1 AND type = 'deduct' ORDER BY sequence`,
      [user.id],
    );
    expect(stored.map((row) => row.idempotency_key)).toEqual([...new Set(keys)]);
  }
});
