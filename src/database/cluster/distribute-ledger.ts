import type { Client } from 'pg';
import type { DatabaseLocation } from '../../config/subjects/database.settings';
import {
  allowSchemaChanges,
  distributeTables,
  SHARDS_PER_WORKER,
  tablesToDistribute,
} from './distribute';
import { Server } from '../connection/server';
import { requireLedger } from '../schema/find-ledger';
import { inLongTransaction } from '../schema/long-transaction';
import { standingSettings } from '../schema/standing-settings';

const OLDEST_CITUS = 13;

export interface Distribution {
  /** Empty if all are distributed already. */
  readonly tables: readonly string[];
  readonly workers: readonly string[];
  readonly shardCount: number;
  /** What works today, and would stop a shard from being moved. */
  readonly warnings: readonly string[];
}

const READ_CITUS = `
  SELECT (SELECT extversion FROM pg_extension WHERE extname = 'citus') AS version,
         current_setting('is_superuser') = 'on' AS is_superuser`;

const ASK_WORKERS = `
  SELECT format('%s:%s', nodename, nodeport) AS name, success, result FROM run_command_on_workers($$
    SELECT json_build_object(
      'wal_level', current_setting('wal_level'), 'fsync', current_setting('fsync'),
      'prepared', current_setting('max_prepared_transactions')::int) $$)
  ORDER BY 1`;

/** Spreads the ledger over a Citus cluster, whole or not at all. Writes wait until it is done. */
export function distributeLedger(location: DatabaseLocation, { isDryRun = false } = {}) {
  return new Server(location.databaseUrl).visit(async (connection): Promise<Distribution> => {
    const { client } = connection;
    const schema = await requireLedger(client, location.databaseSchema);
    const { workers, warnings } = await inspectCluster(client);
    const shardCount = SHARDS_PER_WORKER * workers.length;
    const tables = await inLongTransaction(connection, async () => {
      await client.query(`SET LOCAL ${standingSettings(schema, 'any').join('; SET LOCAL ')}`);
      await client.query(`SELECT pg_advisory_xact_lock(hashtextextended('wallet migrations', 0))`);
      const local = await tablesToDistribute(client);
      if (isDryRun || local.length === 0) return local;
      await allowSchemaChanges(client);
      await distributeTables(client, local, shardCount);
      return local;
    });
    return { tables, workers, shardCount, warnings };
  });
}

/** Throws with all that is missing. */
async function inspectCluster(client: Client) {
  type CitusRow = { version: string | null; is_superuser: boolean };
  const [citus] = (await client.query<CitusRow>(READ_CITUS)).rows;
  if (!citus?.version) {
    throw new Error(
      'It has no Citus. Install it on every server, add citus to shared_preload_libraries, ' +
        'and run CREATE EXTENSION citus in this database',
    );
  }
  type WorkerRow = { name: string; success: boolean; result: string };
  const { rows: workers } = await client.query<WorkerRow>(ASK_WORKERS);
  const { rows: roles } = await client.query('SELECT 1 WHERE citus_is_coordinator()');
  const problems = [
    parseInt(citus.version, 10) < OLDEST_CITUS &&
      `It has Citus ${citus.version}, and needs ${OLDEST_CITUS} or later`,
    !citus.is_superuser && 'This command needs a superuser; the instances do not',
    roles.length === 0 && 'DATABASE_URL names a worker, and must name the coordinator',
    workers.length === 0 && 'It has no workers. Add them with citus_add_node',
  ];
  const warnings: string[] = [];
  for (const { name, success, result } of workers) {
    if (!success) {
      problems.push(`The worker ${name} does not answer: ${result}`);
      continue;
    }
    const facts = JSON.parse(result) as { wal_level: string; fsync: string; prepared: number };
    if (facts.prepared === 0) problems.push(`The worker ${name} has max_prepared_transactions = 0`);
    if (facts.fsync !== 'on') warnings.push(`The worker ${name} has fsync off, and can lose money`);
    if (facts.wal_level !== 'logical') {
      warnings.push(`The worker ${name} needs wal_level = logical before a shard can leave it`);
    }
  }
  const found = problems.filter((problem) => problem !== false);
  if (found.length > 0) throw new Error(found.join('\n'));
  return { workers: workers.map(({ name }) => name), warnings };
}
