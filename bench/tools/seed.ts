import { randomUUID } from 'node:crypto';
import { uniqueId } from '../../dist/src/common/unique-ids';
import { Database } from '../../dist/src/database/database';
import { migrate } from '../../dist/src/database/migrate';
import { LedgerService } from '../../dist/src/ledger/ledger.service';
import { FEATURE, userNumber, WALLET_COUNT } from './requests';

export const CREDIT = 1_000_000n;
export const ONE_USE = {
  feature: FEATURE,
  count: { units: 1n, scale: 0 },
  price: { unitPicos: CREDIT * 1_000_000n },
};
const DAY_MS = 86_400_000;

/** `BENCH_SMOKE=1` tries a suite at a hundredth of its size. */
export const scaled = (size: number) => (process.env.BENCH_SMOKE ? size / 100 : size);

export const command = (userId: string, fields: object) => ({
  userId,
  origin: { actor: 'service:0b3c4d', requestId: uniqueId('req') },
  idempotencyKey: randomUUID(),
  ...fields,
});

export const funding = (userId: string) =>
  command(userId, { kind: 'grant', amountMicros: 100_000_000n * CREDIT, reason: 'Benchmark' });

/** Writes through the real ledger, without HTTP, so that tables and indexes grow as they do in use. */
export async function submit(
  databaseUrl: string,
  count: number,
  commandAt: (index: number) => object,
) {
  await migrate({ databaseUrl });
  const database = await Database.open({ databaseUrl, ledgerTimeoutMs: 120_000 });
  const ledger = new LedgerService(database);
  let made = 0;
  const feed = async () => {
    while (made < count) {
      const commands = Array.from({ length: Math.min(1000, count - made) }, () =>
        commandAt(made++),
      );
      const refused = (await ledger.submitAll(commands)).find((answer) => !answer.accepted);
      if (refused) throw new Error('Seeding failed', { cause: refused });
    }
  };
  await Promise.all([feed(), feed(), feed()]);
  await database.close();
}

/** Funds the wallets, then charges them in turn until there are `entryCount` entries. */
export async function seedWallets(
  databaseUrl: string,
  entryCount = WALLET_COUNT,
  walletCount = WALLET_COUNT,
) {
  await submit(databaseUrl, walletCount, (index) => funding(userNumber(index)));
  await submit(databaseUrl, entryCount - walletCount, (index) =>
    command(userNumber(index % walletCount), { kind: 'deduct', ...ONE_USE }),
  );
}

/** A wallet with 1,000 open holds, and 100 live grants that its charges draw on. */
export async function seedBusyWallet(databaseUrl: string, userId: string) {
  await submit(databaseUrl, 100, (index) =>
    command(userId, {
      kind: 'grant',
      amountMicros: 5_000_000n * CREDIT,
      reason: 'Benchmark',
      expiresAtMs: Date.now() + (index + 1) * DAY_MS,
    }),
  );
  await submit(databaseUrl, 1000, () =>
    command(userId, { kind: 'reserve', ...ONE_USE, lifetimeSeconds: 86_400 }),
  );
}
