import { prepareCharge, watchFailures } from '../faults/strikes/scene';
import { attempt } from '../faults/workload/transport';
import { eventually } from '../support';

/** Crashes a worker as the coordinator sends it this statement: before it arrives, or once it ran. */
export const crashWorkerAt = (statement: RegExp, moment: 'before' | 'after') => async (scene) => {
  const [worker] = scene.workers;
  const failed = watchFailures(scene.instances);
  await worker.link.cutAt(statement, moment);
  await worker.crash();
  await eventually(() => failed() > 0);
  await worker.start();
  await worker.link.heal();
};

export async function killInstance({ instances: [instance] }) {
  const failed = watchFailures([instance]);
  await instance.server.end('SIGKILL');
  await eventually(() => failed() > 0);
  await instance.start();
}

export async function crashCoordinator(scene) {
  const failed = watchFailures(scene.instances);
  await scene.coordinator.crash();
  await eventually(() => failed() > 0);
  await scene.coordinator.start();
}

/** While one worker is down its wallets are refused, and those of the other are charged. */
export async function loseWorker(scene) {
  const charges = new Map();
  while (charges.size < scene.workers.length) {
    const charge = await prepareCharge(scene);
    charges.set((await scene.placeOf(charge.userId)).worker, charge);
  }
  const [lost, living] = scene.workers;
  await lost.crash();
  const [instance] = scene.instances;
  const refused = await attempt(instance, charges.get(lost));
  const { body } = await attempt(instance, charges.get(living));
  await lost.start();
  expect(refused).toMatchObject({ status: 503, body: { allowed: false } });
  expect(body).toMatchObject({ allowed: true });
  expect(await scene.workload.writer.make(charges.get(living))).toEqual(body);
  await scene.workload.writer.make(charges.get(lost));
}

/** Moves the shard of the busiest wallet to the other worker. */
export const moveShard = (mode: 'block_writes' | 'force_logical') => async (scene) => {
  const { shardId, worker } = await scene.placeOf('usr_1');
  const other = scene.workers.find((each) => each !== worker);
  await scene.database.query(
    `SELECT citus_move_shard_placement($1, '127.0.0.1', $2, '127.0.0.1', $3, $4)`,
    [shardId, worker.link.port, other.link.port, mode],
  );
  expect((await scene.placeOf('usr_1')).worker).toBe(other);
};
