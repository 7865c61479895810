import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { requireTool } from '../support/tools';
import { logger } from '../../src/common/logger';
import { openCluster } from '../../src/database/embedded/cluster';
import { MAX_LOG_BYTES } from '../../src/database/embedded/data-directory';
import { startEmbeddedPostgres } from '../../src/database/embedded/embedded-postgres';
import {
  choosePort,
  runningServer,
  startServer,
  stopServer,
} from '../../src/database/embedded/server';

async function query(url, sql) {
  const client = new Client(url);
  client.on('error', () => undefined);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

describe('the embedded database', () => {
  // Mode 0700: as root, this is a directory that the server's account cannot enter.
  const home = fs.mkdtempSync(join(tmpdir(), 'wallet-embedded-'));
  const directory = join(home, "it's data");
  const held = [];
  let cluster;

  async function start(path = directory) {
    const database = await startEmbeddedPostgres(path, 'system');
    held.push(database);
    return database;
  }

  beforeAll(() => {
    requireTool('initdb', 'postgresql');
    logger.level = 'silent';
  });
  afterEach(() => Promise.all(held.splice(0).map((database) => database.release())));
  afterAll(async () => {
    if (cluster) await stopServer(cluster, 'immediate');
    fs.rmSync(home, { recursive: true, force: true });
  });

  it('is created once when two start together, and stops with the last of them', async () => {
    const [first, second] = await Promise.all([start(), start()]);
    cluster = await openCluster(join(directory, 'postgres'));
    expect(second.url).toBe(first.url);
    expect(fs.readdirSync(directory).sort()).toEqual(['.gitignore', 'postgres', 'postgres.log']);

    await first.release();
    await query(second.url, "CREATE TABLE kept AS SELECT 'é' AS value");
    await second.release();
    expect(runningServer(cluster)).toBeUndefined();
  });

  it('is durable, UTF-8, on loopback alone, and needs its password', async () => {
    const { url } = await start();
    const rows = await query(url, 'SELECT name, setting FROM pg_settings');
    expect(Object.fromEntries(rows.map((row) => [row.name, row.setting]))).toMatchObject({
      fsync: 'on',
      synchronous_commit: 'on',
      server_encoding: 'UTF8',
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      data_checksums: 'on',
      jit: 'off',
    });
    expect(await query(url, `SELECT upper('é'), 'B' < 'a' AS bytewise`)).toEqual([
      { upper: 'É', bytewise: true },
    ]);
    await expect(query(url.replace(/:\w+@/, ':wrong@'), 'SELECT')).rejects.toThrow(/password/);
  });

  it('adopts a server that nobody holds, and then stops it', async () => {
    const orphan = await startServer(cluster, await choosePort(cluster));
    const database = await start();
    expect(runningServer(cluster).pid).toBe(orphan.pid);
    await database.release();
    expect(runningServer(cluster)).toBeUndefined();
  });

  it('comes back at the same URL after it is killed', async () => {
    const { url } = await start();
    const { pid } = runningServer(cluster);
    process.kill(pid, 'SIGKILL');
    while (runningServer(cluster)?.status !== 'ready' || runningServer(cluster)?.pid === pid) {
      await sleep(50);
    }
    expect(await query(url, 'TABLE kept')).toEqual([{ value: 'é' }]);
  });

  it('starts when its last process id and port now belong to others, as after a reboot', async () => {
    const { port } = await startServer(cluster, await choosePort(cluster));
    const lockFile = join(cluster.directory, 'postmaster.pid');
    const lock = fs.readFileSync(lockFile, 'utf8');
    await stopServer(cluster, 'immediate');

    const stranger = spawn('sleep', ['60'], { ...cluster.account, cwd: '/' });
    const occupant = createServer().listen(port, '127.0.0.1');
    try {
      fs.writeFileSync(lockFile, lock.replace(/^\d+/, stranger.pid));
      expect(await query((await start()).url, 'TABLE kept')).toEqual([{ value: 'é' }]);
    } finally {
      stranger.kill();
      occupant.close();
    }
  });

  it("never takes a copied directory's lock file for its own server", async () => {
    await start();
    const copy = join(home, 'copy');
    fs.mkdirSync(join(copy, 'postgres'), { recursive: true, mode: 0o700 });
    for (const name of ['PG_VERSION', 'postmaster.pid', 'wallet-password']) {
      fs.copyFileSync(join(cluster.directory, name), join(copy, 'postgres', name));
    }
    await expect(start(copy)).rejects.toThrow(/server of another directory/);
  });

  it('says what to install for data whose server has gone, and leaves the data alone', async () => {
    const old = join(home, 'old', 'postgres');
    fs.mkdirSync(old, { recursive: true });
    fs.writeFileSync(join(old, 'PG_VERSION'), '99\n');
    await expect(start(join(home, 'old'))).rejects.toThrow(
      /data is from PostgreSQL 99.*apt-get install postgresql-99/,
    );
    expect(fs.readdirSync(old)).toEqual(['PG_VERSION']);
  });

  it('rotates a large log under a running server', async () => {
    const { url } = await start();
    fs.truncateSync(cluster.logPath, MAX_LOG_BYTES);
    await start();
    await expect(query(url, 'TABLE after_rotation')).rejects.toThrow();

    expect(fs.statSync(`${cluster.logPath}.1`).size).toBeGreaterThanOrEqual(MAX_LOG_BYTES);
    expect(fs.statSync(cluster.logPath).size).toBeLessThan(10_000);
    expect(fs.readFileSync(cluster.logPath, 'utf8')).toContain('after_rotation');
  });

  it('hides its own files from git, and no others', async () => {
    await start();
    for (const name of ['credentials.env', 'notes.txt'])
      fs.writeFileSync(join(directory, name), '');
    const git = (...args) => execFileSync('git', args, { cwd: directory, encoding: 'utf8' });
    git('init', '--quiet');
    expect(git('status', '--porcelain')).toBe('?? notes.txt\n');
  });

  it('names a directory that it cannot create', async () => {
    const path = join(directory, 'postgres.log', 'data');
    await expect(start(path)).rejects.toThrow(`Cannot start the embedded database in ${path}`);
  });
});
