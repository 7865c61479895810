import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { clusterUrl, openCluster } from '../../src/database/embedded/cluster';
import { choosePort, startServer, stopServer } from '../../src/database/embedded/server';
import { requireTool } from './tools';

/** Creates and starts a server of the machine's own PostgreSQL. Nothing restarts it unasked. */
export async function runCluster(folder: string, settings: Record<string, string> = {}) {
  requireTool('initdb', 'postgresql');
  const cluster = await openCluster(join(folder, 'postgres'), 'system');
  const port = await choosePort(cluster);
  const start = () => startServer(cluster, port, settings);
  await start();

  return {
    url: clusterUrl(cluster, port),
    port,
    directory: cluster.directory,
    /** The folder of the matching `pg_dump`, `pg_restore` and `psql`. */
    programs: cluster.programs.directory,
    logs: () => readFileSync(cluster.logPath, 'utf8'),
    stop: () => stopServer(cluster, 'fast'),
    /** Ends the server without a checkpoint, so that the next start has to recover. */
    crash: () => stopServer(cluster, 'immediate'),
    /** Comes back on the same port. */
    start,
  };
}
