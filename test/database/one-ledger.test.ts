import { Database } from '../../src/database/database';
import { migrate } from '../../src/database/migrate';
import { readRelease } from '../upgrades/releases';
import { createDatabase, runCommand } from '../support';
import { createRole, openDatabase } from './connect';

const schemasWithLedgers = async (database) =>
  (
    await database.query(`SELECT schemaname FROM pg_tables WHERE tablename = 'wallets' ORDER BY 1`)
  ).map(({ schemaname }) => schemaname);

test('a rotated role with a schema of its own finds the ledger, and leaves it to its owner', async () => {
  const database = await createDatabase();
  const first = await createRole(database);
  const second = await createRole(database, `IN ROLE ${first.name}`);
  await database.query(
    `GRANT CREATE ON SCHEMA public TO ${first.name}; CREATE SCHEMA AUTHORIZATION ${second.name}`,
  );
  await (await database.connect()).query(`SET ROLE ${first.name}; ${readRelease('1.0.0').dump}`);

  const wallet = await openDatabase(second.url);
  expect(await wallet.query('SELECT FROM wallets')).not.toEqual([]);
  expect(await schemasWithLedgers(database)).toEqual(['public']);
  expect(
    await database.query(`
      SELECT pg_get_userbyid(relowner) AS owner FROM pg_class WHERE relnamespace = 'public'::regnamespace
      UNION SELECT pg_get_userbyid(proowner) FROM pg_proc WHERE pronamespace = 'public'::regnamespace`),
  ).toEqual([{ owner: first.name }]);
});

test('a role that may not read the ledger makes no other', async () => {
  const database = await createDatabase();
  await migrate({ databaseUrl: database.url });
  const stranger = await createRole(database);
  await database.query(`CREATE SCHEMA AUTHORIZATION ${stranger.name}`);
  await expect(migrate({ databaseUrl: stranger.url })).rejects.toThrow(
    'may not read the ledger in the schema "public"',
  );
  expect(await schemasWithLedgers(database)).toEqual(['public']);
});

test('in a shared database it takes the schema that is named, and a second only when asked', async () => {
  const database = await createDatabase();
  const databaseUrl = database.url;
  await database.query('CREATE TABLE migrations (name text)');
  await expect(migrate({ databaseUrl })).rejects.toThrow(
    /"migrations" already exists.*WALLET_DATABASE_SCHEMA/,
  );
  await expect(Database.open({ databaseUrl, ledgerTimeoutMs: 5000 })).rejects.toThrow(
    'has no ledger',
  );

  await migrate({ databaseUrl, databaseSchema: 'books' });
  expect(await migrate({ databaseUrl })).toEqual([]);
  await expect(migrate({ databaseUrl, databaseSchema: 'boks' })).rejects.toThrow(
    'is in the schema "books"',
  );
  expect(await schemasWithLedgers(database)).toEqual(['books']);

  const env = { DATABASE_URL: databaseUrl, WALLET_DATABASE_SCHEMA: 'staging' };
  expect(await runCommand(['add-ledger'], env)).toMatchObject({ code: 0 });
  expect(await runCommand(['verify'], env)).toMatchObject({ code: 0 });
  await expect(migrate({ databaseUrl })).rejects.toThrow('in the schemas "books" and "staging"');
});
