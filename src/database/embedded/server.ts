import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readIfPresent } from '../../common/files';
import { errorCode } from '../../common/system-errors';
import { type Cluster, runProgram, spawnProgram } from './cluster';

const POLL_MS = 25;

/** Given on the command line, where no configuration file can weaken them. */
const FIXED_SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  fsync: 'on',
  synchronous_commit: 'on',
};

export interface RunningServer {
  readonly pid: number;
  readonly port: number;
  /** `starting`, `ready`, `standby` or `stopping`; empty for the first instant. */
  readonly status: string;
}

/** The live server that holds the cluster's lock file, whoever started it. */
export function runningServer(cluster: Cluster): RunningServer | undefined {
  const lines = readIfPresent(lockFile(cluster))?.split('\n') ?? [];
  const pid = Number(lines[0]);
  if (!(pid > 0) || !isPostgres(pid)) return undefined;
  return { pid, port: Number(lines[3]), status: lines[7]?.trim() ?? '' };
}

/**
 * Starts a server and waits until it takes connections. It is detached: Ctrl-C must not stop it
 * under a wallet that is still finishing requests, and it may outlive this process for another.
 */
export async function startServer(
  cluster: Cluster,
  port: number,
  settings: Readonly<Record<string, string>> = {},
): Promise<RunningServer> {
  removeStaleLock(cluster);
  const all = { ...FIXED_SETTINGS, cluster_name: serverName(cluster), ...settings };
  const args = Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const { logPath } = cluster;
  const log = fs.openSync(logPath, 'a', 0o600);
  const logStart = fs.fstatSync(log).size;
  const child = spawnProgram(cluster, 'postgres', ['-p', String(port), ...args], log);
  fs.closeSync(log);
  child.unref();

  let failure: Error | undefined;
  child.once('error', (error) => (failure = error));
  // No deadline: recovery after a crash takes as long as the write-ahead log is.
  while (child.exitCode === null && child.signalCode === null) {
    await sleep(POLL_MS);
    if (failure) throw failure;
    const server = runningServer(cluster);
    if (server && server.pid === child.pid && /^(ready|standby)$/.test(server.status))
      return server;
  }
  const output = fs.readFileSync(logPath).subarray(logStart).toString().trim().split('\n');
  const reason = output.find((line) => /FATAL|PANIC/.test(line)) ?? output.at(-1);
  throw new Error(`PostgreSQL did not start (see ${logPath}): ${reason}`);
}

/** `fast` ends with a checkpoint. `immediate` is a crash, and the next start recovers. */
export async function stopServer(
  cluster: Cluster,
  mode: 'fast' | 'immediate' = 'fast',
): Promise<void> {
  if (runningServer(cluster)) await runProgram(cluster, 'pg_ctl', ['stop', '--mode', mode]);
}

/** Tells a cluster's server from that of a copy, which has the same lock file and password. */
export function serverName({ directory }: Cluster): string {
  return `wallet-${fs.statSync(directory, { bigint: true }).ino}`;
}

/** The port of the last start if it is free, so that the URL lasts; else any free port. */
export async function choosePort({ directory }: Cluster): Promise<number> {
  const last = /"-p" "(\d+)"/.exec(readIfPresent(join(directory, 'postmaster.opts')) ?? '')?.[1];
  return probePort(Number(last ?? 0)).catch(() => probePort(0));
}

function probePort(port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().once('error', reject);
    probe.listen(port, '127.0.0.1', () => {
      const address = probe.address() as AddressInfo;
      probe.close(() => resolve(address.port));
    });
  });
}

function lockFile({ directory }: Cluster): string {
  return join(directory, 'postmaster.pid');
}

/**
 * PostgreSQL clears a dead server's lock itself, but not when its process id still answers: as a
 * zombie in a container, or as some other program after a reboot.
 */
function removeStaleLock(cluster: Cluster): void {
  const pid = parseInt(readIfPresent(lockFile(cluster)) ?? '', 10);
  if (pid > 0 && exists(pid) && !isPostgres(pid)) fs.rmSync(lockFile(cluster), { force: true });
}

function isPostgres(pid: number): boolean {
  try {
    return /^\d+ \(postgres\) [^ZX]/.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return exists(pid);
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
