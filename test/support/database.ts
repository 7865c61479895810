import { execFileSync } from 'node:child_process';
import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { Client, Pool } from 'pg';
import { splitStatements } from '../../src/database/cluster/split-statements';
import { joinWorkers } from './citus';
import { afterFile } from './cleanup';
import { runCommand } from './command';
import { unique } from './values';

const TABLES_THAT_MENTION = `
  SELECT tablename FROM pg_tables
  WHERE schemaname = 'public' AND strpos(
    query_to_xml(format('TABLE %I.%I', schemaname, tablename), false, false, '')::text, $1) > 0`;

export type Database = Awaited<ReturnType<typeof createLocalDatabase>>;

/**
 * An empty database, on the run's shared PostgreSQL unless another server's URL is given. Under
 * `npm run test:citus` the shared one is a cluster, and the database has a distributed ledger.
 */
export async function createDatabase(serverUrl?: string) {
  const database = await createLocalDatabase(serverUrl);
  await database.spread();
  return database;
}

/** Empty on a cluster too, where it stays on the coordinator until `spread` is called. */
export async function createLocalDatabase(serverUrl?: string) {
  const server = serverUrl ? { url: serverUrl } : await sharedServer();
  const url = new URL(server.url);
  const name = unique('test');
  const owner = await openSession(url.href);
  await owner.query(`CREATE DATABASE ${name}`);
  await owner.end();
  url.pathname = name;
  // Each keeps a process of Citus busy on every node, with connections to the others.
  for (const port of server.workerPorts ? [url.port, ...server.workerPorts] : []) {
    afterFile(() => dropDatabase(Object.assign(new URL(server.url), { port }).href, name));
  }

  // Some tests break a write with a trigger.
  const options = server.workerPorts && '-c citus.enable_unsafe_triggers=on';
  const pool = new Pool({ connectionString: url.href, max: 2, idleTimeoutMillis: 1000, options });
  pool.on('error', ignoreLostConnection);
  afterFile(() => pool.end());

  async function query(sql: string, params?: unknown[]) {
    const statements = server.workerPorts ? splitStatements(sql) : [sql];
    for (const statement of statements.slice(0, -1)) await pool.query(statement);
    return (await pool.query(statements.at(-1), params)).rows;
  }

  return {
    url: url.href,
    port: Number(url.port),
    query,
    /** Runs a statement past the triggers that keep rows append-only, and gives its count of rows. */
    async tamper(sql: string, params?: unknown[]) {
      const session = await openSession(url.href);
      await session.query(`BEGIN; SET LOCAL citus.propagate_set_commands = 'local'`);
      await session.query('SET LOCAL session_replication_role = replica');
      const { rowCount } = await session.query(sql, params);
      await session.query('COMMIT');
      return rowCount;
    },
    async spread() {
      if (!server.workerPorts) return;
      await joinWorkers(url.href, server.workerPorts);
      await distribute(url.href);
    },
    /** The names of the tables that hold `text` in any column. */
    tablesThatMention: async (text: string) =>
      (await query(TABLES_THAT_MENTION, [text])).map(({ tablename }) => tablename),
    /** A `pg` client of the test's own, for holding a transaction or a lock open. */
    connect: () => openSession(url.href),
    /** The URL of this database by way of a proxy on `port`. */
    urlThrough: (port: number) => Object.assign(new URL(url), { port }).href,
  };
}

export async function distribute(DATABASE_URL: string) {
  for (const command of ['migrate', 'distribute']) {
    const { code, stderr } = await runCommand([command], { DATABASE_URL });
    if (code !== 0) throw new Error(stderr);
  }
}

async function dropDatabase(serverUrl: string, name: string) {
  const client = new Client({ connectionString: serverUrl });
  await client.connect();
  await client.query(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`).finally(() => client.end());
}

async function openSession(connectionString: string) {
  const client = new Client({ connectionString });
  client.on('error', ignoreLostConnection);
  await client.connect();
  afterFile(() => client.end());
  return client;
}

/** What `pg_dump` makes of a database on the shared server. */
export async function dump({ url }: Database) {
  const { programs } = await sharedServer();
  return execFileSync(join(programs, 'pg_dump'), [url], { maxBuffer: 2 ** 28, encoding: 'utf8' });
}

async function sharedServer(): Promise<{ url: string; programs?: string; workerPorts?: number[] }> {
  const { failure, ...server } = (await json(connect(process.env.TEST_POSTGRES_SOCKET))) as never;
  if (failure) throw new Error(`The shared PostgreSQL did not start: ${failure}`);
  return server;
}

/** Tests stop PostgreSQL on purpose. A query that meets a lost connection still rejects. */
function ignoreLostConnection() {}
