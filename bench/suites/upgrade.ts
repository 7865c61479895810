import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { startFirstRelease } from '../tools/first-release';
import { pace, saturate } from '../tools/load';
import { percentile, printTable, show } from '../tools/report';
import { anyUser, batches, charges, WALLET_COUNT } from '../tools/requests';
import { COMMAND, startPostgres, startWallet, verify } from '../tools/servers';

const ENTRY_COUNT = Number(process.env.BENCH_ENTRIES ?? 10_000_000);
const CHARGES_PER_SECOND = 500;

export async function run() {
  const database = await (await startPostgres()).createDatabase('upgrade');
  const old = await startFirstRelease(database.url);
  console.log(`Writing ${show(ENTRY_COUNT)} entries with release 1.0.0`);
  for (let made = WALLET_COUNT; made < ENTRY_COUNT;) {
    made += (await saturate(old.port, batches(anyUser), 1, 16)).counted;
  }
  await database.query('VACUUM ANALYZE');

  let current;
  const env = { DATABASE_URL: database.url };
  const migrate = () =>
    promisify(execFile)(process.execPath, [COMMAND, 'migrate'], { cwd: tmpdir(), env });
  const start = async () =>
    (current = await startWallet(database.url, { WALLET_DEMO_DATA: 'false' }));
  const rows = [
    ['1.0.0, before', ...(await chargeDuring(old.port, sleep(3000)))],
    ['1.0.0, while `migrate` runs', ...(await chargeDuring(old.port, migrate()))],
    ['1.0.0, while the new release starts', ...(await chargeDuring(old.port, start()))],
    ['The new release, from its first charge', ...(await chargeDuring(current.port, sleep(3000)))],
  ];
  printTable(
    [
      `${CHARGES_PER_SECOND} charges a second to`,
      'Seconds',
      'Made',
      'Failed',
      'p99, ms',
      'Slowest, ms',
    ],
    rows,
  );
  verify(database.url);
}

/** Charges at a steady rate until the step has ended. */
async function chargeDuring(port: number, step: Promise<unknown>) {
  const startMs = performance.now();
  let endMs: number;
  const ended = Promise.allSettled([step]).then(() => (endMs = performance.now()));
  const latenciesMs: number[] = [];
  let made = 0;
  while (endMs === undefined) {
    const result = await pace(port, charges(anyUser), 1, CHARGES_PER_SECOND);
    made += result.counted;
    latenciesMs.push(...Object.values(result.latenciesMs).flat());
  }
  await Promise.all([step, ended]);
  const [p99, slowest] = [0.99, 1].map((share) => show(percentile(latenciesMs, share)));
  return [
    show((endMs - startMs) / 1000, 1),
    show(made),
    show(latenciesMs.length - made),
    p99,
    slowest,
  ];
}
