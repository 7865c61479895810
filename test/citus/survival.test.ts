import { compare } from '../faults/comparison';
import { cutAfterCommit } from '../faults/strikes/database';
import { expectAllToServe } from '../faults/strikes/scene';
import { startWorkload } from '../faults/workload/workload';
import { runCommand } from '../support';
import { startDeployment } from './deployment';
import { crashCoordinator, crashWorkerAt, killInstance, loseWorker, moveShard } from './strikes';

const WRITES_BETWEEN_FAULTS = 300;

const PHASES = {
  'a commit in one phase': /COMMIT\0/,
  'PREPARE TRANSACTION': /PREPARE TRANSACTION/,
  'COMMIT PREPARED': /COMMIT PREPARED/,
};

const FAULTS = [
  ['kill -9 of an instance', killInstance],
  ['a connection cut between COMMIT and its reply', cutAfterCommit],
  ['a crash of the coordinator', crashCoordinator],
  ['a worker that is down', loseWorker],
  ...Object.entries(PHASES).flatMap(([phase, statement]) =>
    (['before', 'after'] as const).map((moment) => [
      `a worker's crash just ${moment} ${phase}`,
      crashWorkerAt(statement, moment),
    ]),
  ),
  ['a shard move that blocks writes', moveShard('block_writes')],
  ['a shard move by replication', moveShard('force_logical')],
];

jest.setTimeout(120_000);

let scene;
beforeAll(async () => {
  const deployment = await startDeployment();
  const workload = startWorkload(deployment, { seed: 'citus', callers: 12, wallets: 40 });
  scene = { ...deployment, workload };
});

test.each(FAULTS)('every instance serves again after %s', async (_name, strike) => {
  const { workload } = scene;
  await workload.reach(workload.writer.writeCount() + WRITES_BETWEEN_FAULTS);
  await strike(scene);
  await expectAllToServe(scene);
  await workload.settle();
});

test('what callers were told is what is stored, and the books add up', async () => {
  const { workload, database, instances, stripe } = scene;
  await workload.stop();
  const findings = await compare(workload.journal, database, {
    readFeed: workload.readFeed,
    stripe,
  });
  expect(findings).toEqual({});
  expect(await runCommand(['verify'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
  expect(workload.writer.surprises).toEqual([]);
  expect(instances.flatMap(({ errors }) => errors)).toEqual([]);
});
