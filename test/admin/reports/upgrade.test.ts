import { setTimeout as sleep } from 'node:timers/promises';
import {
  bodyOf,
  customer,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  lockWallets,
  runCommand,
  startWallet,
} from '../../support';
import { createLocalDatabase } from '../../support/database';
import { readRelease } from '../../upgrades/releases';
import { api, read } from '../staff';
import { figures, verify } from './books';

const { dump, replay } = readRelease('1.0.0');
const UNOPENED = 'SELECT user_id FROM wallets WHERE NOT is_opened';

/** 250 more wallets as 1.0.0 writes them. Each bought 10, was given 5, and spent 3 at `time`. */
const buyersAt = (time: string) => `
  INSERT INTO wallets (user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence, suspended)
  SELECT 'buyer_' || n, left(md5(n::text), 20), 12e6, 0, 0, 3, false FROM generate_series(1, 250) AS n;
  WITH written AS (
    INSERT INTO entries (user_id, sequence, type, amount_micros, balance_after_micros, feature, created_at, actor)
    SELECT 'buyer_' || n, entry.*, '${time}', 'test' FROM generate_series(1, 250) AS n,
      (VALUES (1, 'topup', 10e6, 10e6, NULL), (2, 'grant', 5e6, 15e6, NULL), (3, 'deduct', -3e6, 12e6, 'mail.send')) entry
    RETURNING *)
  INSERT INTO total_changes
  SELECT created_at::date, type, '', coalesce(feature, ''), sum(amount_micros), count(*) FROM written GROUP BY 1, 2, 4`;

/** The ledger of 1.0.0, migrated on the day of its dump. 1.0.0 serves for another minute. */
async function upgrade() {
  const database = await createLocalDatabase();
  await (await database.connect()).query(dump);
  const clock = await freezeClock(database, Date.parse(replay.dumpedAt));
  expect(await runCommand(['migrate'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
  await clock.advance(60);
  await database.query(buyersAt(clock.in(0)));
  await database.spread();
  await clock.advance(0.001);
  const env = {
    WALLET_DEMO_DATA: 'false',
    WALLET_SWEEP_INTERVAL_MS: '0',
    WALLET_LEDGER_TIMEOUT_MS: '30000',
  };
  return { wallet: await startWallet({ database, env }), clock, upgradedAt: clock.in(0) };
}

describe('after an upgrade from 1.0.0', () => {
  let wallet, clock, upgradedAt;
  beforeAll(async () => ({ wallet, clock, upgradedAt } = await upgrade()), 120_000);

  test('a read or a refusal opens no wallet, and the first write sets all opening', async () => {
    const buyer = customer(wallet, 'buyer_1');
    await buyer.balance();
    expect((await buyer.deduct({ count: 100 })).body.allowed).toBe(false);
    expect(await wallet.database.query(UNOPENED)).toHaveLength(255);
    expect(await verify(wallet)).toMatchObject({ code: 0 });

    // 3 credits: the 2 that are promotional, and 1 that was paid.
    await bodyOf(buyer.deduct());
    await eventually(async () => (await wallet.database.query(UNOPENED)).length === 0);
  });

  test('lasting credits are paid up to what payments are worth, and debt counts against them', async () => {
    // In the dump, max owes 3, and the others have 153.49975 that they never paid for.
    expect(await read(wallet, 'reports/balances', { from: upgradedAt })).toMatchObject({
      paid: figures({ opening: 2497, spent: 1, closing: 2496 }),
      promotional: figures({ opening: 653.49975, spent: 2, closing: 651.49975 }),
    });
  });

  test.each(['balances', 'balances.csv', 'usage'])(
    '%s refuses an earlier time, and names the first',
    async (route) => {
      for (const param of ['from', 'to']) {
        const query = { [param]: clock.in(-0.001), time_zone: 'Europe/Berlin' };
        const answer = await wallet.admin.get(api(`reports/${route}`, query));
        expectInvalid(answer, param);
        expect(answer.body).toMatchObject({
          earliest: upgradedAt,
          message: expect.stringContaining(upgradedAt),
        });
      }
    },
  );

  test('a refund of an older charge is promotional, and is in no zoned usage or wallet’s rank', async () => {
    await bodyOf(customer(wallet, 'ada').refund({ charge_idempotency_key: 'charge' }));
    expect((await read(wallet, 'reports/balances')).promotional.refunded).toBe(2);
    expect((await read(wallet, 'reports/usage', { time_zone: 'UTC' })).items).toMatchObject([
      { credits: 3, refunded: 0, charges: 1 },
    ]);
    expect(await read(wallet, 'reports/top')).toMatchObject({
      credits: 782.00025,
      wallets: [{ user_id: 'buyer_1', credits: 3 }],
      wallets_from: upgradedAt,
    });
  });

  test('what 1.0.0 left open expires, and the report closes with what the wallets hold', async () => {
    await clock.advance(365 * 86_400);
    const { paid, promotional } = await read(wallet, 'reports/balances');
    expect(promotional.expired).toBe(22);
    const { outstanding, held } = await read(wallet, 'overview');
    expect(paid.closing + promotional.closing).toBeCloseTo(outstanding + held, 6);
    expect(await verify(wallet)).toMatchObject({ code: 0 });
  });
});

test('a report gives no figures while wallets are still being opened, and says so', async () => {
  const { wallet } = await upgrade();
  const free = await lockWallets(wallet.database, [{ id: 'ada' }]);
  const asked = wallet.admin.get(api('reports/balances'));
  await eventually(async () => (await wallet.database.query(UNOPENED)).length < 255);
  // Longer than a report waits.
  await sleep(2100);
  await free();
  expectError(await asked, 503, 'ledger_unavailable');
  expect((await asked).body.message).toContain('older wallets are getting their opening figures');

  await eventually(async () => (await wallet.database.query(UNOPENED)).length === 0);
  expect((await read(wallet, 'reports/balances')).paid.opening).toBe(2497);
}, 120_000);
