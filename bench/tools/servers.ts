import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { startEmbeddedPostgres } from '../../dist/src/database/embedded/embedded-postgres';

export const SERVICE_KEY = 'bench-service-key-0123456789abcdef';
export const ADMIN_TOKEN = 'bench-admin-token-0123456789abcdef';
export const COMMAND = join(__dirname, '../../dist/src/main.js');

const undoSteps: (() => unknown)[] = [];

export const afterSuite = (step: () => unknown) => undoSteps.push(step);

export async function stopEverything() {
  for (const step of undoSteps.splice(0).reverse()) await step();
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'wallet-bench-'));
  afterSuite(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The embedded PostgreSQL as `npm start` runs it, with `fsync` and `synchronous_commit` on. */
export async function startPostgres() {
  const server = await startEmbeddedPostgres(temporaryFolder());
  afterSuite(server.release);
  return databasesOf(server.url);
}

export async function databasesOf(serverUrl: string) {
  const connect = async (url: string) => {
    const client = new Client(url);
    await client.connect();
    afterSuite(() => client.end());
    return async (sql: string, values?: unknown[]) => (await client.query(sql, values)).rows;
  };
  const query = await connect(serverUrl);
  return {
    query,
    async createDatabase(name: string) {
      await query(`CREATE DATABASE ${name}`);
      const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
      return { url, query: await connect(url) };
    },
  };
}

/** Starts a Node server whose output goes to a file, and waits for it to log its URL. */
async function startServer(args: string[], env: Record<string, string>) {
  const folder = temporaryFolder();
  const logPath = join(folder, 'log');
  const log = openSync(logPath, 'a');
  const child = spawn(process.execPath, args, { cwd: folder, env, stdio: ['ignore', log, log] });
  const ended = once(child, 'exit');
  const stop = () => (child.kill(), ended);
  afterSuite(stop);
  while (child.exitCode === null) {
    const port = /"url":"http:\/\/127\.0\.0\.1:(\d+)"/.exec(readFileSync(logPath, 'utf8'))?.[1];
    if (port) return { port: Number(port), url: `http://127.0.0.1:${port}`, pid: child.pid, stop };
    await sleep(50);
  }
  throw new Error(`${args.join(' ')} did not start:\n${readFileSync(logPath, 'utf8')}`);
}

/** The built command with its defaults. Limits are counted as usual, but set out of reach. */
export function startWallet(
  databaseUrl: string,
  env: Record<string, string> = {},
  command = COMMAND,
) {
  const profiling = process.env.BENCH_PROFILE
    ? ['--cpu-prof', `--cpu-prof-dir=${process.env.BENCH_PROFILE}`]
    : [];
  return startServer([...profiling, command, 'serve'], {
    PORT: '0',
    DATABASE_URL: databaseUrl,
    WALLET_SERVICE_KEY: SERVICE_KEY,
    WALLET_ADMIN_TOKEN: ADMIN_TOKEN,
    WALLET_DEMO_DATA: 'true',
    WALLET_WRITES_PER_MINUTE: '1000000000',
    WALLET_READS_PER_MINUTE: '1000000000',
    ...env,
  });
}

export function startBaseline(name: string, databaseUrl = '') {
  return startServer([join(__dirname, '../run.js'), `baselines/${name}.ts`], {
    DATABASE_URL: databaseUrl,
  });
}

/** Throws unless the books add up. */
export function verify(databaseUrl: string) {
  const options = {
    cwd: temporaryFolder(),
    env: { DATABASE_URL: databaseUrl },
    encoding: 'utf8',
  } as const;
  console.log(`\nverify: ${execFileSync(process.execPath, [COMMAND, 'verify'], options).trim()}`);
}

export function memoryMegabytes(pid: number) {
  const kibibytes = spawnSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return Math.round((Number(kibibytes) * 1024) / 1e6);
}

/** Samples a process's resident memory until the returned function is called for its peak. */
export function watchMemory(pid: number) {
  let peak = memoryMegabytes(pid);
  const timer = setInterval(() => (peak = Math.max(peak, memoryMegabytes(pid))), 500).unref();
  return () => (clearInterval(timer), Math.max(peak, memoryMegabytes(pid)));
}

/** Puts the ledger's clock this far ahead of the real one. */
export function moveClock({ query }, seconds: number) {
  return query(`CREATE OR REPLACE FUNCTION ledger_now() RETURNS timestamptz LANGUAGE sql VOLATILE
    AS $$SELECT date_trunc('milliseconds', clock_timestamp()) + interval '${seconds} seconds'$$`);
}
