import { type Client, escapeIdentifier } from 'pg';
import { migrations } from '../../../migrations';
import type { ForwardMigration } from '../../../migrations/forward-migration';
import { allowSchemaChanges, distributeTables, tablesToDistribute } from '../cluster/distribute';
import { ShardMap } from '../cluster/shard-map';
import { splitStatements } from '../cluster/split-statements';
import { findLedger, readHistory } from './find-ledger';
import { restrictPrivileges } from './privileges';
import { standingSettings } from './standing-settings';
import { readWalletObjects } from './wallet-objects';

/** Charges queue behind a lock that a migration waits for, so this is how long it may hold them up. */
const LOCK_TIMEOUT_MS = 500;

/** For locks that hold up no charge. Autovacuum gives way after a second. */
const PATIENT_LOCK_TIMEOUT_MS = 5000;

const CREATE_HISTORY = `
  CREATE TABLE migrations (id serial PRIMARY KEY, timestamp bigint NOT NULL, name varchar NOT NULL)`;

// So that what a rotated role or an administrator adds belongs to the role that has the rest.
const BECOME_OWNER = `
  SELECT set_config('role', pg_get_userbyid(relowner), true) FROM pg_class
  WHERE oid = 'wallets'::regclass AND has_schema_privilege(relowner, relnamespace, 'CREATE')
    AND pg_has_role(relowner, CASE WHEN current_setting('server_version_num')::int < 160000
                                   THEN 'MEMBER' ELSE 'SET' END)`;

/** One attempt, inside a transaction. It fails with 55P03 where a lock is not free in time. */
export async function applyMigrations(client: Client, named?: string, allowsAnother = false) {
  // Instances that start together take turns. A transaction's lock also works in PgBouncer.
  await client.query(`
    SET LOCAL lock_timeout = ${PATIENT_LOCK_TIMEOUT_MS};
    SET LOCAL idle_in_transaction_session_timeout = ${PATIENT_LOCK_TIMEOUT_MS};
    SELECT pg_advisory_xact_lock(hashtextextended('wallet migrations', 0))`);
  const existing = await findLedger(client, named, allowsAnother);
  const schema = existing ?? (await prepareSchema(client, named));
  await client.query(`SET LOCAL ${standingSettings(schema, 'any').join('; SET LOCAL ')}`);

  const history = existing
    ? await readHistory(client, schema)
    : { pending: migrations, isAhead: false };
  const pending = history.pending.map((Migration) => new Migration());
  const names = ['migrations', ...migrations.flatMap((Migration) => new Migration().objectNames)];
  const before = await readWalletObjects(client, schema, names);

  const isDistributed = pending.length > 0 && (await ShardMap.read(client, schema)) !== undefined;
  if (isDistributed) await allowSchemaChanges(client);

  if (!existing) await client.query(CREATE_HISTORY);
  else if (pending.length > 0)
    await takeOver(
      client,
      pending,
      before.filter(({ kind }) => kind === 'TABLE'),
    );
  for (const migration of pending) await apply(client, migration, !existing);
  if (isDistributed) await distributeTables(client, await tablesToDistribute(client));

  await restrictPrivileges(client, schema, names, ({ id }) => !before.some((old) => old.id === id));
  return { schema, isAhead: history.isAhead, applied: history.pending.map(({ name }) => name) };
}

/** The schema for a new ledger. */
async function prepareSchema(client: Client, named?: string): Promise<string> {
  const { rows } = await client.query<{ schema: string }>(
    'SELECT nspname AS schema FROM pg_namespace WHERE nspname = coalesce($1, current_schema())',
    [named],
  );
  if (rows[0]) return rows[0].schema;
  if (!named) throw new Error('Its search_path has no schema. Name one in WALLET_DATABASE_SCHEMA');
  await client.query(`CREATE SCHEMA ${escapeIdentifier(named)}`);
  return named;
}

/** Takes the locks in an order that holds up charges for the shortest time. */
async function takeOver(client: Client, pending: ForwardMigration[], tables: { name: string }[]) {
  await client.query(BECOME_OWNER);
  const touched = tables
    .map(({ name }) => name)
    .filter((name) => pending.some((migration) => migration.mentions(name)));
  // This mode lets writes through, and waits out a vacuum, which the short time-out never would.
  if (touched.length > 0)
    await client.query(`LOCK ${touched.join()} IN SHARE UPDATE EXCLUSIVE MODE`);
  await client.query(`SET LOCAL lock_timeout = ${LOCK_TIMEOUT_MS}`);
  // Every write starts here. Once it is held, no write has another table that the migration needs.
  if (touched.includes('wallets')) await client.query('LOCK wallets');
}

async function apply(client: Client, migration: ForwardMigration, isLedgerNew: boolean) {
  await migration.up({
    async query(sql) {
      for (const statement of splitStatements(sql)) await client.query(statement);
    },
  });
  // Empty tables need no concurrent build, which would wait for other programs' transactions.
  for (const [name, definition] of Object.entries(isLedgerNew ? migration.concurrentIndexes : {})) {
    await client.query(`CREATE INDEX ${name} ON ${definition}`);
  }
  const { name } = migration.constructor;
  await client.query('INSERT INTO migrations (timestamp, name) VALUES ($1, $2)', [
    name.slice(-13),
    name,
  ]);
}
