import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '../../common/logger';
import { errorMessage } from '../../common/system-errors';
import { type Cluster, clusterUrl, openCluster } from './cluster';
import { hideFromGit, rotateLog } from './data-directory';
import { acquireLease, type Lease, releaseLease } from './lease';
import type { Build } from './programs/find-programs';

const REVIVE_PAUSE_MS = 1000;
const LOG_CHECK_MS = 60_000;

export interface EmbeddedPostgres {
  readonly url: string;
  /** Which PostgreSQL it is, for people. */
  readonly description: string;
  /** Stops the server, unless another process still uses it. */
  release(): Promise<void>;
}

/**
 * Serves `<dataDirectory>/postgres`, creating it on first use. Any number of processes may share
 * it; a server left by a killed one is adopted, and one that dies is started again at the same URL.
 */
export async function startEmbeddedPostgres(
  dataDirectory: string,
  build?: Build,
): Promise<EmbeddedPostgres> {
  const directory = resolve(dataDirectory);
  try {
    hideFromGit(directory);
    const cluster = await openCluster(join(directory, 'postgres'), build);
    rotateLog(cluster.logPath);
    return keepAlive(cluster, await acquireLease(cluster));
  } catch (error) {
    throw new Error(`Cannot start the embedded database in ${directory}: ${errorMessage(error)}`, {
      cause: error,
    });
  }
}

function keepAlive(cluster: Cluster, first: Lease): EmbeddedPostgres {
  const { port } = first;
  let requestRelease: () => void;
  let released = false;
  const releaseRequested = new Promise<void>((resolve) => (requestRelease = resolve));

  async function revive(): Promise<Lease | undefined> {
    logger.warn('lost the embedded database; starting it again');
    while (!released) {
      try {
        const lease = await acquireLease(cluster, port);
        if (lease.port === port) return lease;
        await releaseLease(cluster, lease);
        throw new Error(`Another process moved it to port ${lease.port}; restart this one`);
      } catch (error) {
        logger.error({ error }, 'cannot start the embedded database');
        await sleep(REVIVE_PAUSE_MS);
      }
    }
    return undefined;
  }

  async function hold(): Promise<void> {
    for (let lease: Lease | undefined = first; lease; lease = await revive()) {
      await Promise.race([lease.ended, releaseRequested]);
      if (released) return releaseLease(cluster, lease);
    }
  }

  // What was committed is safe either way, and the next start adopts a server left running.
  const holding = hold().catch((error: unknown) => {
    logger.warn({ error }, 'could not stop the embedded database');
  });
  const rotation = setInterval(rotateLog, LOG_CHECK_MS, cluster.logPath).unref();
  return {
    url: clusterUrl(cluster, port),
    description: cluster.programs.description,
    release() {
      clearInterval(rotation);
      released = true;
      requestRelease();
      return holding;
    },
  };
}
