import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { Client, Pool } from 'pg';
import { joinWorkers } from './citus';
import { afterFile } from './cleanup';
import { runCommand } from './command';
import { unique } from './values';

const TABLES_THAT_MENTION = `
  SELECT tablename FROM pg_tables
  WHERE schemaname = 'public' AND strpos(
    query_to_xml(format('TABLE %I.%I', schemaname, tablename), false, false, '')::text, $1) > 0`;

export type Database = Awaited<ReturnType<typeof createDatabase>>;

/** An empty database, on the run's shared PostgreSQL unless another server's URL is given.
 * Under `npm run test:citus` the shared one is a cluster, and the database has a distributed ledger. */
export async function createDatabase(serverUrl?: string) {
  const server = serverUrl ? { url: serverUrl } : await sharedServer();
  const url = new URL(server.url);
  const name = unique('test');
  const owner = await openSession(url.href);
  await owner.query(`CREATE DATABASE ${name}`);
  await owner.end();
  url.pathname = name;
  if (server.workerPorts) {
    await joinWorkers(url.href, server.workerPorts);
    await distribute(url.href);
  }

  const pool = new Pool({ connectionString: url.href, max: 2, idleTimeoutMillis: 1000 });
  pool.on('error', ignoreLostConnection);
  afterFile(() => pool.end());

  const query = async (sql: string, params?: unknown[]) => (await pool.query(sql, params)).rows;

  return {
    url: url.href,
    port: Number(url.port),
    query,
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

async function openSession(connectionString: string) {
  const client = new Client({ connectionString });
  client.on('error', ignoreLostConnection);
  await client.connect();
  afterFile(() => client.end());
  return client;
}

async function sharedServer(): Promise<{ url: string; workerPorts?: number[] }> {
  const { failure, ...server } = (await json(connect(process.env.TEST_POSTGRES_SOCKET))) as never;
  if (failure) throw new Error(`The shared PostgreSQL did not start: ${failure}`);
  return server;
}

/** Tests stop PostgreSQL on purpose. A query that meets a lost connection still rejects. */
function ignoreLostConnection() {}
