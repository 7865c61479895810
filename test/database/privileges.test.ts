import { Client } from 'pg';
import { migrate } from '../../src/database/migrate';
import { createCustomer, createDatabase, startWallet, unique } from '../support';
import { readRelease } from '../upgrades/releases';
import { withMigration } from '../upgrades/with-migration';
import { createRole } from './connect';

const REACHABLE = `
  SELECT relname AS name FROM pg_class WHERE relnamespace = 'public'::regnamespace AND CASE relkind
    WHEN 'i' THEN false
    WHEN 'S' THEN has_sequence_privilege($1, oid, 'USAGE, SELECT, UPDATE')
    ELSE has_table_privilege($1, oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES, TRIGGER') END
  UNION SELECT proname FROM pg_proc
  WHERE pronamespace = 'public'::regnamespace AND has_function_privilege($1, oid, 'EXECUTE') ORDER BY 1`;

const byDefault = (role) =>
  ['TABLES', 'SEQUENCES', 'FUNCTIONS']
    .map((kind) => `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON ${kind} TO ${role};`)
    .join('');

/** As on Supabase: a gateway takes on a web role, which gets all that is made in `public`. */
async function hostedDatabase() {
  const database = await createDatabase();
  const web = unique('web');
  await database.query(`CREATE ROLE ${web}; ${byDefault(web)} CREATE TABLE their_posts (id int)`);
  await createRole(database, `NOINHERIT IN ROLE ${web}`);
  return {
    ...database,
    web,
    migrate: () => migrate({ databaseUrl: database.url }),
    restore: async () => (await database.connect()).query(readRelease('1.0.0').dump),
    reachable: async (role) => (await database.query(REACHABLE, [role])).map(({ name }) => name),
  };
}

test('the web role gets nothing of a new ledger, nor of what a later migration adds', async () => {
  const database = await hostedDatabase();
  await database.migrate();
  expect(await database.reachable(database.web)).toEqual(['their_posts']);

  const sql = `CREATE TABLE later (id serial); CREATE SEQUENCE later_numbers;
    CREATE VIEW later_view AS TABLE later; CREATE FUNCTION later_one() RETURNS int RETURN 1`;
  await withMigration({ sql }, database.migrate);
  expect(await database.query('TABLE later_view')).toEqual([]);
  expect(await database.reachable(database.web)).toEqual(['their_posts']);
});

test('an existing ledger loses what came by default, and keeps what was granted on purpose', async () => {
  const database = await hostedDatabase();
  const { web } = database;
  const reports = await createRole(database);
  await database.query(`ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO ${reports.name}`);
  await database.restore();
  await database.query(`
    REVOKE ALL ON rates FROM ${web}; GRANT SELECT ON rates TO ${web};
    GRANT SELECT (user_id) ON wallets TO ${web};
    ALTER TABLE holds ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON holds USING (false)`);
  const tables = async (role) =>
    (await database.reachable(role)).filter(
      (name) => !/^(ledger_now|note_revision|refuse_change)$/.test(name),
    );
  const readBefore = await tables(reports.name);
  expect(await tables(web)).toContain('entries');

  await database.migrate();
  expect(await tables(web)).toEqual(['holds', 'rates', 'their_posts']);
  expect(await tables(reports.name)).toEqual(readBefore);
  expect(
    await database.query(`SELECT has_column_privilege($1, 'wallets', 'user_id', 'SELECT') AS may`, [
      web,
    ]),
  ).toEqual([{ may: true }]);

  // What is granted from now on stays, until a restore makes the tables anew.
  await database.query(`GRANT ALL ON entries TO ${web}`);
  await database.migrate();
  expect(await tables(web)).toContain('entries');
  await database.query(`UPDATE installation SET reviewed_table = 1`);
  await database.migrate();
  expect(await tables(web)).not.toContain('entries');
});

test('a role that instances use in place of the owner goes on working', async () => {
  const database = await hostedDatabase();
  const runner = await createRole(database);
  await database.query(byDefault(runner.name));
  await database.restore();
  const instance = new Client({
    connectionString: runner.url,
    application_name: 'universal-wallet',
  });
  await instance.connect();
  await database.migrate().finally(() => instance.end());

  const wallet = await startWallet({ database, env: { DATABASE_URL: runner.url } });
  expect((await (await createCustomer(wallet, 5)).deduct()).status).toBe(200);
  expect(await database.reachable(database.web)).toEqual(['their_posts']);
});
