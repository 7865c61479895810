import { startFleet } from '../faults/rig/fleet';
import { afterFile, createDatabase, inParallel, startProxy, temporaryFolder } from '../support';
import { joinWorkers, runCitus } from '../support/citus';
import { distribute } from '../support/database';

/** A cluster of the test's own. The coordinator reaches each worker through a link. */
export async function startCluster() {
  const { coordinator, workers: servers, crash } = await runCitus(temporaryFolder());
  afterFile(crash);
  const workers = await Promise.all(
    servers.map(async (server) => ({ ...server, link: await startProxy(server.port) })),
  );
  const database = await createDatabase(coordinator.url);
  const join = () =>
    joinWorkers(
      database.url,
      workers.map(({ link }) => link.port),
    );

  /** The shard of a user's wallet, and the worker that has it. */
  async function placeOf(userId: string) {
    const [{ shardid, nodeport }] = await database.query(
      `SELECT shardid, nodeport FROM pg_dist_shard_placement
       WHERE shardid = get_shard_id_for_distribution_column('wallets', $1::text)`,
      [userId],
    );
    return { shardId: shardid, worker: workers.find(({ link }) => link.port === nodeport) };
  }
  return { coordinator, workers, database, join, placeOf };
}

/** Two instances on a distributed ledger, each with a link of its own to the coordinator. */
export async function startDeployment() {
  const cluster = await startCluster();
  await cluster.join();
  await distribute(cluster.database.url);
  const links = await inParallel(2, () => startProxy(cluster.coordinator.port));
  const fleet = await startFleet(links.map(({ port }) => cluster.database.urlThrough(port)));
  return { ...fleet, ...cluster, links };
}
