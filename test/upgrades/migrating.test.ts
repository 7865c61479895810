import { migrations } from '../../migrations';
import { migrate } from '../../src/database/migrate';
import { startPgBouncer } from '../faults/rig/pgbouncer';
import {
  createCustomer,
  createDatabase,
  eventually,
  expectError,
  inParallel,
  runCommand,
  startProxy,
  startWallet,
} from '../support';
import { readRelease } from './releases';
import { withMigration } from './with-migration';

const LARGE_TABLES = [
  'wallets',
  'entries',
  'idempotency_keys',
  'holds',
  'grants',
  'audit_records',
  'payments',
  'stripe_events',
];
const INDEXED = { concurrentIndexes: { entries_by_actor_later: 'entries (user_id, actor)' } };

async function restored() {
  const database = await createDatabase();
  await (await database.connect()).query(readRelease('1.0.0').dump);
  return database;
}

/** The first session that waits for a lock in a statement that starts so. */
const waiter = (database, start) =>
  eventually(async () => {
    const [found] = await database.query(
      `SELECT pid, xact_start FROM pg_stat_activity
       WHERE datname = current_database() AND wait_event_type = 'Lock' AND starts_with(query, $1)`,
      [start],
    );
    return found ?? false;
  });

const validity = (database) =>
  database.query(
    `SELECT indisvalid FROM pg_index WHERE indexrelid::regclass::text LIKE 'entries_by_actor_later%'`,
  );

test('the migrations since 1.0.0 neither rewrite nor read a large table', async () => {
  const session = await (await restored()).connect();
  const measure = async () =>
    (
      await session.query(
        `SELECT relname, relfilenode, pg_stat_get_xact_tuples_returned(oid) + pg_stat_get_xact_tuples_fetched(oid) AS rows_read
       FROM pg_class WHERE relname = ANY($1) ORDER BY 1`,
        [LARGE_TABLES],
      )
    ).rows;
  await session.query('BEGIN');
  const before = await measure();
  for (const Migration of migrations.slice(3)) await new Migration().up(session);
  expect(await measure()).toEqual(before);
  expect(before).toHaveLength(LARGE_TABLES.length);
  await session.query('ROLLBACK');
});

describe('beside an instance that serves', () => {
  let wallet, user;
  beforeAll(async () => {
    wallet = await startWallet();
    user = await createCustomer(wallet, 100);
  });

  test('a migration that meets a long report lets charges through, and tries again', async () => {
    const report = await wallet.database.connect();
    await report.query('BEGIN; SELECT FROM wallets');
    const sql = 'ALTER TABLE wallets ADD later text';
    const migrating = withMigration({ sql }, () => migrate({ databaseUrl: wallet.database.url }));

    await waiter(wallet.database, 'LOCK');
    expect((await user.deduct()).status).toBe(200);
    await report.query('COMMIT');
    expect(await migrating).toEqual(['Later1900000000000']);
  });

  test('this release still starts and charges after that later migration', async () => {
    const again = await startWallet({ database: wallet.database });
    expect((await (await createCustomer(again, 1)).deduct()).status).toBe(200);
  });

  test('once a later format is written, this release neither writes, nor is ready, nor starts', async () => {
    const balance = await user.balance();
    const later = await wallet.database.connect();
    await later.query(`SET wallet.data_format = 99; UPDATE rates SET label = label`);

    expectError(await user.deduct(), 503, 'ledger_unavailable', { allowed: false });
    expect(await user.balance()).toBe(balance);
    expect((await wallet.anonymous.get('/health/ready')).status).toBe(503);
    for (const command of ['migrate', 'verify']) {
      expect(await runCommand([command], { DATABASE_URL: wallet.database.url })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('A newer release has written data of format 99'),
      });
    }
  });
});

test.each([
  ['directly', async (url) => url],
  ['through PgBouncer', async (url) => (await startPgBouncer(url)).url],
])(
  'instances that start together %s apply each migration and build each index once',
  async (_, through) => {
    const database = await restored();
    const databaseUrl = await through(database.url);
    const applied = await withMigration(INDEXED, () =>
      inParallel(4, () => migrate({ databaseUrl })),
    );
    expect(applied.flat()).toEqual([
      ...migrations.slice(3).map(({ name }) => name),
      'Later1900000000000',
    ]);
    expect(await validity(database)).toEqual([{ indisvalid: true }]);
  },
);

test.each(['the server', 'the instance'])(
  'a build lets writes through, and survives a crash of %s',
  async (crashed) => {
    const database = await createDatabase();
    await migrate({ databaseUrl: database.url });
    const [network, writer] = [await startProxy(database.port), await database.connect()];
    // A build waits for this transaction, with its index half made.
    await writer.query('BEGIN; LOCK entries IN ROW EXCLUSIVE MODE');

    await withMigration(INDEXED, async () => {
      const first = migrate({ databaseUrl: database.urlThrough(network.port) }).catch(
        () => 'failed',
      );
      const { pid } = await waiter(database, 'CREATE INDEX CONCURRENTLY');
      await database.query('BEGIN; LOCK entries IN ROW EXCLUSIVE MODE NOWAIT; COMMIT');
      // When only the instance dies, the server goes on with the build.
      if (crashed === 'the instance') network.reset();
      else await database.query('SELECT pg_terminate_backend($1, 5000)', [pid]);
      expect(await first).toBe('failed');
      expect(await validity(database)).toEqual([{ indisvalid: false }]);

      await Promise.all([
        migrate({ databaseUrl: database.url }),
        writer.query('SELECT pg_sleep(0.3); COMMIT'),
      ]);
    });
    expect(await validity(database)).toEqual([{ indisvalid: true }]);
  },
);
