import {
  ARTICLE,
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  lockWallets,
  startWallet,
  type Wallet,
} from '../support';
import { deliver, startStripe, type StripeStandIn } from '../support/stripe';
import { readMetric } from './scrape';

const METRICS_TOKEN = 'test-metrics-token-4be17d0c9a35';

let stripe: StripeStandIn;
let wallet: Wallet;

beforeAll(async () => {
  stripe = await startStripe();
  wallet = await startWallet({
    env: { ...stripe.env, WALLET_LEDGER_TIMEOUT_MS: '50000', WALLET_METRICS_TOKEN: METRICS_TOKEN },
  });
});

/** How much each series grows while `action` runs. */
async function growth(series: string[], action: () => Promise<unknown>) {
  const read = () => Promise.all(series.map((each) => readMetric(wallet, each)));
  const before = await read();
  await action();
  return (await read()).map((value, index) => value - before[index]);
}

test('the metrics token opens /metrics, and nothing else', async () => {
  const scraper = wallet.withToken(METRICS_TOKEN);
  expect(await bodyOf(scraper.get('/metrics'))).toContain('wallet_ledger_queue_depth');
  expectError(await scraper.get('/admin/api/wallets'), 401, 'unauthorized');
  const balance = '/io/wallet/balance?user_id=usr_123';
  expectError(await scraper.get(balance), 401, 'unauthorized', { credits: 0 });
  expectError(await wallet.withKey(METRICS_TOKEN).get('/metrics'), 403, 'invalid_service_key');
  expectError(await wallet.anonymous.get('/metrics'), 401, 'unauthorized');
});

test('commands are counted by outcome, and requests timed by route and status', async () => {
  const user = await createCustomer(wallet, 2);
  const outcomes = ['accepted', 'replayed', 'insufficient_balance'].map(
    (outcome) => `wallet_ledger_commands_total{kind="deduct",outcome="${outcome}"}`,
  );
  const timed = ['count', 'sum'].map(
    (part) =>
      `wallet_http_request_duration_seconds_${part}{route="/io/wallet/deduct",status="200"}`,
  );

  const grown = await growth([...outcomes, ...timed], async () => {
    for (const key of ['a', 'a', 'b', 'c', 'd', 'e']) await user.deduct({ idempotency_key: key });
  });
  expect(grown.slice(0, 4)).toEqual([2, 1, 3, 6]);
  expect(grown[4]).toBeGreaterThan(0);
});

test('a batch shows as one group of its size', async () => {
  const user = await createCustomer(wallet, 50);
  const items = Array(50).fill({ user_id: user.id, feature: ARTICLE });
  const series = ['size_count', 'size_sum', 'duration_seconds_count'];

  const grown = await growth(
    series.map((name) => `wallet_ledger_group_${name}`),
    () => bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items })),
  );
  expect(grown).toEqual([1, 50, 1]);
});

test('a locked wallet shows as lock waits and queue depth', async () => {
  const user = await createCustomer(wallet, 3);
  const unlock = await lockWallets(wallet.database, [user]);
  const waitsBefore = await readMetric(wallet, 'wallet_ledger_lock_waits_total');
  const charges = Promise.all([user.deduct(), user.deduct(), user.deduct()]);

  await eventually(async () => {
    expect(await readMetric(wallet, 'wallet_ledger_queue_depth')).toBe(3);
    expect(await readMetric(wallet, 'wallet_ledger_lock_waits_total')).toBeGreaterThan(waitsBefore);
  });
  await unlock();
  await charges;
  await eventually(async () => (await readMetric(wallet, 'wallet_ledger_queue_depth')) === 0);
});

test('a Stripe event that cannot be applied yet shows as backlog until it is', async () => {
  const backlog = () => readMetric(wallet, 'wallet_stripe_events_backlog{status="retrying"}');
  const { session, event } = stripe.pay((await createCustomer(wallet)).id, 20);
  await deliver(wallet, event);

  stripe.fail(500);
  await deliver(wallet, stripe.refund(session, 500).event);
  await eventually(async () => expect(await backlog()).toBe(1));
  stripe.heal();
  await eventually(async () => expect(await backlog()).toBe(0));
});

test('no label holds a user id, a key or an object id', async () => {
  const user = await createCustomer(wallet, 5);
  const { holdId } = await bodyOf(user.hold({ idempotency_key: `key-of-${user.id}` }));
  await user.capture(holdId);
  await user.readBalance();
  await wallet.admin.get(`/admin/api/wallets/${user.id}`);
  await wallet.anonymous.get(`/no/such/route/${user.id}`);

  const page = await bodyOf(wallet.admin.get('/metrics'));
  expect(page).toContain('route="/admin/api/wallets/:user_id/adjustments"');
  expect(page).not.toContain('usr_');
  expect(page).not.toContain(holdId);
});
