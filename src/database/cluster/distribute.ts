import type { Client } from 'pg';
import { DATA_FORMAT } from '../schema/data-format';

/** More shards let more workers share the load, and make each group of charges smaller. */
export const SHARDS_PER_WORKER = 4;

/**
 * The ledger's tables that have no `user_id` of their own. They get one, which holds the stand-in
 * of a shard, so that a group's totals commit on its own worker.
 */
const TOTALS = ['new_totals', 'folded_totals', 'folded_usage', 'folded_movements'];

/** Everything else stays on the coordinator. */
export const DISTRIBUTED_TABLES = [
  'wallets',
  'entries',
  'idempotency_keys',
  'holds',
  'grants',
  'debt_fills',
  'caps',
  'cap_totals',
  'allowances',
  'event_outbox',
  'expiry_notices',
  'openings',
  'wallet_days',
  ...TOTALS,
];

const STILL_LOCAL = `
  SELECT name FROM unnest($1::text[]) WITH ORDINALITY AS wanted (name, place)
  WHERE NOT EXISTS (
    SELECT 1 FROM pg_dist_partition WHERE logicalrelid = name::regclass AND partmethod = 'h')
  ORDER BY place`;

const PRIMARY_KEY = `
  SELECT conname AS name, pg_get_constraintdef(oid) AS definition FROM pg_constraint
  WHERE conrelid = $1::regclass AND contype = 'p'`;

export async function tablesToDistribute(client: Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(STILL_LOCAL, [DISTRIBUTED_TABLES]);
  return rows.map(({ name }) => name);
}

/** Lets a transaction change distributed tables. Citus takes one statement to a message. */
export async function allowSchemaChanges(client: Client): Promise<void> {
  // It would otherwise refuse the trigger that keeps the entries append-only.
  await client.query('SET LOCAL citus.enable_unsafe_triggers = on');
  await client.query(`SET LOCAL citus.multi_shard_modify_mode = 'sequential'`);
}

/** Inside a transaction. `shardCount` is for the wallets, with which every other table lies. */
export async function distributeTables(client: Client, tables: string[], shardCount?: number) {
  if (tables.length === 0) return;
  if (tables.includes('wallets')) {
    // Every write starts at the wallets, so none is under way after this.
    await client.query('LOCK wallets');
    // That trigger reads a table of the coordinator. A write checks the format as it locks instead.
    await client.query('DROP TRIGGER data_format ON wallets');
    await client.query('UPDATE installation SET data_format = greatest(data_format, $1)', [
      DATA_FORMAT,
    ]);
  }
  for (const table of tables.filter((name) => TOTALS.includes(name))) await addOwner(client, table);
  for (const table of tables) {
    const placement =
      table === 'wallets'
        ? `colocate_with => 'none', shard_count => ${shardCount}`
        : `colocate_with => 'wallets'`;
    await client.query(`SELECT create_distributed_table('${table}', 'user_id', ${placement})`);
  }
  // The coordinator's copy is never read again, and an erased user must not live on in it.
  await client.query('SET LOCAL session_replication_role = replica');
  for (const table of tables) {
    await client.query(`SELECT truncate_local_data_after_distributing_table('${table}')`);
  }
  await client.query('SET LOCAL session_replication_role = DEFAULT');
}

async function addOwner(client: Client, table: string): Promise<void> {
  await client.query(`ALTER TABLE ${table} ADD user_id text COLLATE "C" NOT NULL DEFAULT ''`);
  const [key] = (await client.query<{ name: string; definition: string }>(PRIMARY_KEY, [table]))
    .rows;
  await client.query(
    key
      ? `ALTER TABLE ${table} DROP CONSTRAINT ${key.name},
           ADD CONSTRAINT ${key.name} ${key.definition.replace(/\)$/, ', user_id)')}`
      : // A shard move replicates its rows, and needs some way to name each.
        `ALTER TABLE ${table} REPLICA IDENTITY FULL`,
  );
}
