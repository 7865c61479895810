import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { runCluster } from './cluster';
import { requireTool } from './tools';

/** Set by `npm run test:citus`: the databases that tests share are then distributed. */
export const IS_ON_CITUS = process.env.npm_lifecycle_event === 'test:citus';

const SETTINGS = {
  shared_preload_libraries: 'citus',
  'citus.enable_statistics_collection': 'off',
  'citus.node_conninfo': 'sslmode=disable',
  'citus.local_hostname': '127.0.0.1',
  'citus.recover_2pc_interval': '1s',
  wal_level: 'logical',
  max_prepared_transactions: '300',
  // Each database with Citus takes one.
  max_worker_processes: '200',
  shared_buffers: '256MB',
};

export function requireCitus(): void {
  const bin = join(requireTool('initdb', 'postgresql'), '..');
  if (['../lib', '../lib/postgresql'].some((lib) => existsSync(join(bin, lib, 'citus.so')))) return;
  throw new Error(
    `The PostgreSQL in ${bin} has no Citus. Install Citus 13 or later into it, or put the bin ` +
      'folder of one that has it first on PATH. `npm test` does not need it.',
  );
}

/** A coordinator and two workers on loopback. */
export async function runCitus(folder: string, settings: Record<string, string> = {}) {
  requireCitus();
  // As root, the servers run as another user, who must reach their rules for access.
  chmodSync(folder, 0o755);
  const [coordinator, ...workers] = await Promise.all(
    ['coordinator', 'worker-1', 'worker-2'].map(async (name) => {
      mkdirSync(join(folder, name));
      const hba_file = join(folder, name, 'hba.conf');
      // The servers call each other without a password.
      writeFileSync(hba_file, 'host all,replication all 127.0.0.1/32 trust\n');
      // Nothing may rely on a worker's own zone.
      const timezone = name === 'coordinator' ? 'UTC' : 'Pacific/Chatham';
      return runCluster(join(folder, name), { ...SETTINGS, hba_file, timezone, ...settings });
    }),
  );
  const crash = () => Promise.all([coordinator, ...workers].map((server) => server.crash()));
  return { coordinator, workers, crash };
}

/** Gives a new database of the coordinator its twin on each worker, and makes them one cluster. */
export async function joinWorkers(databaseUrl: string, workerPorts: number[]) {
  const at = (port: number | string, changes = {}) =>
    Object.assign(new URL(databaseUrl), { port, ...changes }).href;
  const { port, pathname } = new URL(databaseUrl);
  await Promise.all([
    run(databaseUrl, 'CREATE EXTENSION citus'),
    ...workerPorts.map(async (worker) => {
      await run(at(worker, { pathname: 'postgres' }), `CREATE DATABASE ${pathname.slice(1)}`);
      await run(at(worker), 'CREATE EXTENSION citus');
    }),
  ]);
  await run(databaseUrl, `SELECT citus_set_coordinator_host('127.0.0.1', ${port})`);
  await run(
    databaseUrl,
    `SELECT citus_set_node_property('127.0.0.1', ${port}, 'shouldhaveshards', false)`,
  );
  // Adding a node rewrites its roles, which all its databases share, so one is added at a time.
  const turn = new Client({ connectionString: at(port, { pathname: 'postgres' }) });
  await turn.connect();
  try {
    await turn.query('SELECT pg_advisory_lock(1)');
    for (const worker of workerPorts) {
      await run(databaseUrl, `SELECT citus_add_node('127.0.0.1', ${worker})`);
    }
  } finally {
    await turn.end();
  }
}

async function run(connectionString: string, sql: string) {
  const client = new Client({ connectionString });
  await client.connect();
  await client.query(sql).finally(() => client.end());
}
