import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  customer,
  eventually,
  expectError,
  freezeClock,
  inParallel,
  runCommand,
  lockWallets,
  startWallet,
  type Wallet,
} from '../support';
import { readMetric } from './scrape';

jest.setTimeout(180_000);

let wallet: Wallet;

beforeAll(async () => {
  wallet = await startWallet({
    // Commands wait for as long as a test holds their lock, and only requests expire holds.
    env: { WALLET_LEDGER_TIMEOUT_MS: '120000', WALLET_SWEEP_INTERVAL_MS: '0' },
  });
});

const sendBatch = (items: object[]) => wallet.service.post('/io/wallet/deduct/batch', { items });

const waitForDepth = (depth: number) =>
  eventually(async () => expect(await readMetric(wallet, 'wallet_ledger_queue_depth')).toBe(depth));

/** Adds batches for a locked wallet until one is refused, and gives those that wait. */
async function fillQueue(userId: string) {
  const items = Array(1000).fill({ user_id: userId, feature: ARTICLE });
  const waiting = [];
  let depth = await readMetric(wallet, 'wallet_ledger_queue_depth');
  for (;;) {
    let refusal;
    const batch = sendBatch(items).then((answer) => (refusal = answer));
    depth += items.length;
    await eventually(
      async () => !!refusal || (await readMetric(wallet, 'wallet_ledger_queue_depth')) === depth,
    );
    if (refusal) return { waiting, refusal };
    waiting.push(batch);
    expect(depth).toBeLessThan(100_000);
  }
}

test('a flood on one wallet is shed while others are served, and what was shed is not charged', async () => {
  const [flooded, other] = await inParallel(2, () => createCustomer(wallet, 100_000));
  const unlock = await lockWallets(wallet.database, [flooded]);
  const { waiting, refusal } = await fillQueue(flooded.id);

  expectError(refusal, 503, 'overloaded');
  expect(refusal.headers['retry-after']).toBe('1');
  expect((await other.deduct()).body.allowed).toBe(true);
  // Another product may still join the flooded wallet's line.
  const { caller } = await createProductKey(wallet);
  const joined = customer(wallet, flooded.id, caller).deduct();
  await waitForDepth(1000 * waiting.length + 1);

  await unlock();
  expect((await joined).body.allowed).toBe(true);
  for (const { body } of await Promise.all(waiting)) {
    expect(body.results.filter(({ allowed }) => allowed)).toHaveLength(1000);
  }
  expect(await flooded.balance()).toBe(99_999 - 1000 * waiting.length);
  expect((await flooded.deduct()).body.allowed).toBe(true);
  await waitForDepth(0);
});

test('a product that fills its share is refused for every wallet, unlike others, and recovers', async () => {
  const other = await createCustomer(wallet, 10);
  const [unlocks, waiting] = [[], []];
  // Each further wallet gets its share, until no room is left for a first batch.
  for (let added = Infinity; added > 0;) {
    const { id } = await createCustomer(wallet, 0.5);
    unlocks.push(await lockWallets(wallet.database, [{ id }]));
    const filled = await fillQueue(id);
    waiting.push(...filled.waiting);
    added = filled.waiting.length;
  }

  const items = Array(1000).fill({ user_id: other.id, feature: ARTICLE, count: 0.001 });
  expectError(await sendBatch(items), 503, 'overloaded');
  const { caller } = await createProductKey(wallet);
  const otherItems = items.map((item) => ({ ...item, count: 0.002 }));
  await bodyOf(caller.post('/io/wallet/deduct/batch', { items: otherItems }));
  expect((await wallet.anonymous.get('/health/live')).status).toBe(200);

  await Promise.all(unlocks.map((unlock) => unlock()));
  for (const { status } of await Promise.all(waiting)) expect(status).toBe(200);
  await bodyOf(sendBatch(items));
  expect(await other.balance()).toBe(7);
});

test('a command that breaks its group fails alone', async () => {
  const [first, second] = await inParallel(2, () => createCustomer(wallet, 100));
  await wallet.database.query(`
    ALTER TABLE entries ADD CONSTRAINT poisoned CHECK (idempotency_key <> 'poison') NOT VALID`);

  // One batch goes into one group, so the poisoned item shares a transaction with all the others.
  const items = Array.from({ length: 20 }, (_, index) => ({
    user_id: (index % 2 ? second : first).id,
    feature: ARTICLE,
    idempotency_key: index === 7 ? 'poison' : `item-${index}`,
  }));
  const { results } = await bodyOf(sendBatch(items));

  expect(results.splice(7, 1)).toMatchObject([{ allowed: false, code: 'internal_error' }]);
  expect(results.map(({ allowed }) => allowed)).toEqual(Array(19).fill(true));
  const ofSecond = (await second.history()).reverse().map(({ balance_after }) => balance_after);
  expect(ofSecond).toEqual([100, 99, 98, 97, 96, 95, 94, 93, 92, 91]);
  expect(await first.balance()).toBe(90);
});

test('a wallet with more due holds than one transaction takes on catches up before a charge', async () => {
  const holdCount = 4200;
  const clock = await freezeClock(wallet.database);
  const user = await createCustomer(wallet, holdCount);
  for (let made = 0; made < holdCount; made += 200) {
    // Two lifetimes, so the cut between transactions falls among holds that are due together.
    await inParallel(200, (index) => bodyOf(user.hold({ ttl_seconds: 10 + (index % 2) })));
  }
  expect(await user.balance()).toBe(0);

  await clock.advance(60);
  expect((await user.deduct({ count: holdCount })).body).toMatchObject({
    allowed: true,
    balanceBefore: holdCount,
    balanceAfter: 0,
  });
  const releases = await wallet.database.query(
    `SELECT count(*)::int AS entries, count(DISTINCT xmin::text)::int AS transactions
     FROM entries WHERE user_id = $1 AND type = 'hold_release'`,
    [user.id],
  );
  expect(releases).toEqual([{ entries: holdCount, transactions: Math.ceil(holdCount / 1000) }]);
  expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 0,
  });
});
