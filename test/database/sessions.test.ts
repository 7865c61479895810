import { ProductKey } from '../../src/auth/keys/product-key.entity';
import { isContention, UnavailableError, UnknownOutcomeError } from '../../src/database/failures';
import { DATA_FORMAT } from '../../src/database/schema/data-format';
import { startPgBouncer } from '../faults/rig/pgbouncer';
import { queryOnce } from '../faults/rig/replicated-postgres';
import {
  createCustomer,
  createDatabase,
  eventually,
  expectError,
  inParallel,
  startWallet,
} from '../support';
import { openDatabase } from './connect';

const ROUTES = [
  ['directly', async (url) => url],
  ['through PgBouncer', async (url) => (await startPgBouncer(url)).url],
];

describe.each(ROUTES)('connected %s', (_, through) => {
  let server, url;
  const settings = { databaseSchema: 'Our-Books', databaseConnections: 4 };

  beforeAll(async () => {
    server = await createDatabase();
    const name = new URL(server.url).pathname.slice(1);
    await server.query(`
      ALTER DATABASE ${name} SET DateStyle = 'German, DMY';
      ALTER DATABASE ${name} SET TimeZone = 'Pacific/Kiritimati';
      ALTER DATABASE ${name} SET extra_float_digits = -5`);
    url = await through(server.url);
  });

  test('the server’s date style, zone and search path change no answer', async () => {
    const database = await openDatabase(url, settings);
    await database.query(`INSERT INTO product_keys (id, product, prefix, digest, scopes, features, status, created_at)
      VALUES ('k', 'blog', 'p', 'd', '{}', '{}', 'active', '2026-03-04T23:00:00.125Z')`);
    const time = new Date('2026-03-04T23:00:00.125Z');
    const [row] = await database.query(
      `SELECT created_at, created_at::date::text AS day, date_part('epoch', created_at) AS seconds FROM product_keys`,
    );
    expect(row).toEqual({ created_at: time, day: '2026-03-04', seconds: time.getTime() / 1000 });
    expect(await database.use(({ manager }) => manager.find(ProductKey))).toMatchObject([
      { createdAt: time },
    ]);
  });

  test('its writes declare its data format, and its settings reach no other client', async () => {
    expect(await server.query('SELECT data_format FROM "Our-Books".installation')).toEqual([
      { data_format: DATA_FORMAT },
    ]);
    expect(
      await queryOnce(
        url,
        `SELECT current_schema(), nullif(current_setting('wallet.data_format', true), '') AS format`,
      ),
    ).toEqual([{ current_schema: 'public', format: null }]);
  });

  test('reads that time out behind a lock leave no backend waiting', async () => {
    const database = await openDatabase(url, settings);
    const locker = await server.connect();
    await locker.query('BEGIN; LOCK "Our-Books".product_keys');
    const reads = [
      (session) => session.query('TABLE product_keys'),
      ({ manager }) => manager.find(ProductKey),
    ];
    for (const read of [...reads, ...reads]) {
      await expect(database.use(read, 300)).rejects.toThrow(UnavailableError);
    }
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await eventually(async () => (await server.query(waiting)).length === 0);
    await locker.query('ROLLBACK');
  });
});

describe('an instance', () => {
  let wallet;
  beforeAll(async () => {
    wallet = await startWallet({ env: { WALLET_DATABASE_CONNECTIONS: '3' } });
  });

  test('opens no more connections than its setting', async () => {
    const user = await createCustomer(wallet, 100);
    await inParallel(40, (index) => (index % 2 ? user.deduct() : user.readPage()));
    const open = await wallet.database.query(
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'universal-wallet'`,
    );
    expect(open).toHaveLength(3);
  });

  test.each(['XX000', '40P01', '55P03'])(
    'never runs a charge again after COMMIT fails with %s',
    async (code) => {
      const user = await createCustomer(wallet, 100);
      // A sequence counts the attempts, because no rollback undoes it.
      await wallet.database.query(`
      CREATE SEQUENCE attempts;
      CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN RAISE EXCEPTION 'failed' USING ERRCODE = '${code}'; END $$;
      CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON entries INITIALLY DEFERRED
        FOR EACH ROW WHEN (nextval('attempts') > 0) EXECUTE FUNCTION fail()`);
      const answers = [
        ...(await inParallel(8, () => user.deduct())),
        await user.adjust({ credits: 1 }),
      ];
      const [{ last_value }] = await wallet.database.query('SELECT last_value FROM attempts');
      await wallet.database.query('DROP FUNCTION fail CASCADE; DROP SEQUENCE attempts');

      for (const answer of answers)
        expectError(
          answer,
          503,
          'ledger_unavailable',
          answer === answers[8] ? {} : { allowed: false },
        );
      expect(last_value).toBe('9');
    },
  );

  test('knows the outcome where COMMIT is answered with a rollback', async () => {
    const database = await openDatabase(wallet.database.url);
    const failure = await database
      .transaction((session) =>
        session.query(`DO $$ BEGIN RAISE lock_not_available; END $$`).catch(() => undefined),
      )
      .catch((error) => error);
    expect(failure).not.toBeInstanceOf(UnknownOutcomeError);
    expect(isContention(failure)).toBe(true);
  });
});
