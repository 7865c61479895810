import { runCommand } from '../support';
import { compare } from './comparison';
import { startDeployment } from './rig/deployment';
import { crash, cutAfterCommit, failOver } from './strikes/database';
import { kill, terminate } from './strikes/instances';
import { expectAllToServe, type Scene } from './strikes/scene';
import { killPgBouncer, loseRedis } from './strikes/services';
import { freeze, silence } from './strikes/stalls';
import { summarize } from './summary';
import { startWorkload } from './workload/workload';

const SEED = process.env.FAULTS_SEED ?? '1';
const WRITES = Number(process.env.FAULTS_WRITES ?? 10_000);
if (!(Number.isInteger(WRITES) && WRITES > 0)) {
  throw new Error('FAULTS_WRITES must be a whole number above 0');
}

const SIZE =
  WRITES > 100_000
    ? { callers: 64, wallets: 500, largestBatch: 300 }
    : { callers: 24, wallets: 100, largestBatch: 50 };

const ROUND = [
  ['kill -9 of an instance', kill],
  ['a connection cut between COMMIT and its reply', cutAfterCommit],
  ['an instance frozen while it holds locks', freeze],
  ['Redis lost and back', loseRedis],
  ['SIGTERM', terminate],
  ['a PostgreSQL crash', crash],
  ['a connection that goes silent', silence],
  ['PgBouncer killed', killPgBouncer],
] as const;

// There is one standby, so the failover comes last.
const FAULTS = [
  ...Array.from({ length: Math.ceil(WRITES / 350_000) }, () => ROUND).flat(),
  ['promotion of the synchronous standby', failOver] as const,
].map(([name, strike], index) => ({ name, strike, index }));

const writesBefore = (index: number) => Math.ceil((WRITES * (index + 1)) / (FAULTS.length + 1));

jest.setTimeout(300_000 + WRITES);

const run = { seed: SEED, startedAtMs: Date.now(), strikes: [] };
let scene: Scene;

beforeAll(async () => {
  const deployment = await startDeployment();
  scene = { ...deployment, workload: startWorkload(deployment, { seed: SEED, ...SIZE }) };
});

test.each(FAULTS)('every instance serves again after $name', async ({ name, strike, index }) => {
  const { workload } = scene;
  await workload.reach(writesBefore(index));
  workload.aimAt(writesBefore(index + 1));

  run.strikes.push([workload.writer.writeCount(), name, await strike(scene)]);
  await expectAllToServe(scene);
  await workload.settle();
});

test('what callers were told is what is stored, and the books add up', async () => {
  const { workload, database, instances } = scene;
  await workload.reach(WRITES);
  await workload.stop();

  const findings = await compare(workload.journal, database, {
    readFeed: workload.readFeed,
    stripe: scene.stripe,
  });
  const verify = await runCommand(['verify'], { DATABASE_URL: database.url });
  const verdict = verify.code === 0 ? 'passed' : 'failed';
  process.stdout.write(`\n${await summarize(scene, { ...run, findings, verdict })}\n\n`);

  expect(findings).toEqual({});
  expect(verify).toMatchObject({ code: 0 });
  expect(workload.writer.surprises).toEqual([]);
  expect(instances.flatMap(({ errors }) => errors)).toEqual([]);
});

test('the run held every kind of entry, and refusals of those that need funds', async () => {
  const types = await scene.database.query('SELECT DISTINCT type FROM entries');
  expect(types.map(({ type }) => type).sort()).toEqual([
    'adjustment',
    'deduct',
    'expiry',
    'grant',
    'hold',
    'hold_release',
    'refund',
    'topup',
    'topup_reinstatement',
    'topup_reversal',
  ]);
  const attempts = await scene.database.query('SELECT DISTINCT status FROM auto_topup_attempts');
  expect(attempts).toContainEqual({ status: 'succeeded' });
  const { tally, transport } = scene.workload.writer;
  expect(transport.counts.capped).toBeGreaterThan(0);
  expect(transport.counts.events).toBeGreaterThan(0);
  for (const kind of ['deduct', 'batch item', 'hold'])
    expect(tally[kind].refused).toBeGreaterThan(0);
  for (const kind of ['extension', 'capture', 'partial capture', 'release', 'uncapped hold'])
    expect(tally[kind].accepted).toBeGreaterThan(0);
});

test.each([
  [
    'SELECT action FROM audit_records',
    [
      ...['adjust', 'grant', 'refund', 'release', 'void', 'suspend', 'resume', 'erase'].map(
        (deed) => `wallet.${deed}`,
      ),
      'import.balances',
    ],
  ],
  [`SELECT terms ->> 'kind' FROM bulk_jobs WHERE paid > 0`, ['grant', 'refund']],
  ['SELECT type FROM events', ['balance.low', 'cap.reached', 'grant.expiring']],
])('the run left in `%s` what each rare write should', async (sql, expected) => {
  const rows = await scene.database.query(`${sql} GROUP BY 1`);
  expect(rows.flatMap(Object.values)).toEqual(expect.arrayContaining(expected));
});
