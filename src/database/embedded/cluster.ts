import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { type Account, claimDirectory } from './account';
import { buildAside } from './build-aside';
import { type Build, findPrograms, type Programs } from './programs/find-programs';

/** The name of both the superuser and the database. */
const NAME = 'wallet';
const PASSWORD_FILE = 'wallet-password';

const MEMORY_MIB = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;

/** Written to `postgresql.conf` once, so that an operator can change them. */
const TUNING = {
  // Charges slow down once the indexes of keys outgrow this. It takes memory only as it fills.
  shared_buffers: `${Math.min(Math.floor(MEMORY_MIB / 8), 2048)}MB`,
  max_wal_size: '4GB',
  max_connections: '200',
  jit: 'off',
  timezone: 'UTC',
  log_checkpoints: 'off',
  // An error's detail quotes row values, and idempotency keys may hold e-mail addresses.
  log_error_verbosity: 'terse',
};

/** A PostgreSQL data directory, with what is needed to run it. */
export interface Cluster {
  readonly directory: string;
  readonly account: Account;
  readonly logPath: string;
  readonly programs: Programs;
}

/** Opens the cluster in a directory, and creates it first if the directory does not exist. */
export async function openCluster(path: string, build?: Build): Promise<Cluster> {
  const directory = resolve(path);
  if (!fs.existsSync(directory)) {
    await buildAside(directory, async (draft) => initialize(await describeCluster(draft, build)));
  }
  const versionFile = join(directory, 'PG_VERSION');
  const dataVersion = parseInt(fs.readFileSync(versionFile, 'utf8'), 10);
  if (!dataVersion) throw new Error(`${versionFile} names no version`);
  return describeCluster(directory, build, dataVersion);
}

export function clusterUrl({ directory }: Cluster, port: number): string {
  const password = fs.readFileSync(join(directory, PASSWORD_FILE), 'utf8').trim();
  return `postgres://${NAME}:${password}@127.0.0.1:${port}/${NAME}`;
}

/** Starts one of PostgreSQL's programs on a cluster. Given a log to write to, it is detached. */
export function spawnProgram(
  { directory, account, programs }: Cluster,
  program: string,
  args: readonly string[],
  log?: number,
): ChildProcess {
  // The account may be unable to walk down to the directory, as under root's home. Root then
  // opens it, and Linux lets the child name it by that descriptor.
  const opened =
    account.uid !== undefined && process.platform === 'linux' ? [fs.openSync(directory, 'r')] : [];
  try {
    return spawn(join(programs.directory, program), args, {
      ...account,
      cwd: '/',
      // The wallet's secrets and the caller's PG* variables stay out of the server.
      env: {
        PGDATA: opened.length > 0 ? '/proc/self/fd/3' : directory,
        LC_ALL: 'C',
        PATH: process.env.PATH,
        SystemRoot: process.env.SystemRoot,
        COMSPEC: process.env.COMSPEC,
      },
      stdio: log ? ['ignore', log, log, ...opened] : ['pipe', 'ignore', 'pipe', ...opened],
      detached: log !== undefined,
      windowsHide: true,
    });
  } finally {
    for (const descriptor of opened) fs.closeSync(descriptor);
  }
}

/** Runs `initdb`, `pg_ctl` or `postgres` on a cluster, to its end. */
export async function runProgram(
  cluster: Cluster,
  program: string,
  args: readonly string[],
  input?: string,
): Promise<void> {
  const child = spawnProgram(cluster, program, args);
  let complaint = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (complaint += text));
  // A program that ends without reading its input is judged by its exit code.
  child.stdin?.on('error', () => undefined).end(input);
  await once(child, 'close');
  if (child.exitCode !== 0) throw new Error(`${program} failed: ${complaint.trim()}`);
}

async function describeCluster(directory: string, build?: Build, dataVersion?: number) {
  const account = claimDirectory(directory);
  const programs = await findPrograms({ account, build, dataVersion });
  return { directory, account, logPath: `${directory}.log`, programs };
}

/** Byte order for indexes and Unicode for case, whatever the machine's own locale is. */
function localeOptions({ majorVersion }: Programs): string[] {
  if (majorVersion >= 17) return ['--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  return [`--lc-ctype=${process.platform === 'linux' ? 'C.UTF-8' : 'en_US.UTF-8'}`];
}

async function initialize(cluster: Cluster): Promise<void> {
  await runProgram(cluster, 'initdb', [
    `--username=${NAME}`,
    '--encoding=UTF8',
    ...localeOptions(cluster.programs),
    '--data-checksums',
    '--auth-local=reject',
    '--auth-host=scram-sha-256',
  ]);
  const tuning = Object.entries(TUNING).map(([name, value]) => `${name} = '${value}'\n`);
  fs.appendFileSync(join(cluster.directory, 'postgresql.conf'), tuning.join(''), { flush: true });

  const password = randomBytes(24).toString('hex');
  await runProgram(
    cluster,
    'postgres',
    ['--single', '-c', 'exit_on_error=on', '-c', 'log_min_error_statement=panic', 'postgres'],
    `ALTER ROLE ${NAME} PASSWORD '${password}'\nCREATE DATABASE ${NAME}\n`,
  );
  const path = join(cluster.directory, PASSWORD_FILE);
  fs.writeFileSync(path, `${password}\n`, { mode: 0o600, flush: true });
  // After a crash the server syncs every file in its directory, so it must be able to open this.
  const { uid, gid } = cluster.account;
  if (uid !== undefined && gid !== undefined) fs.chownSync(path, uid, gid);
}
