import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { IS_ON_CITUS, requireCitus, runCitus } from './citus';
import { runCluster } from './cluster';

// No test crashes this server, so it need not wait for the disk.
const SETTINGS = { max_connections: '500', fsync: 'off', full_page_writes: 'off' };

async function runShared(folder: string) {
  if (!IS_ON_CITUS) return runCluster(folder, SETTINGS);
  const { coordinator, workers, crash } = await runCitus(folder, SETTINGS);
  return { ...coordinator, workerPorts: workers.map(({ port }) => port), crash };
}

/**
 * Offers every worker one shared PostgreSQL. It starts when a test first asks for its URL on a
 * local socket, so a run of unit tests never waits for it.
 */
export default async function setUp() {
  if (IS_ON_CITUS) requireCitus();
  const folder = mkdtempSync(join(tmpdir(), 'wallet-test-run-'));
  let postgres: ReturnType<typeof runShared> | undefined;

  const doorbell = createServer(async (socket) => {
    postgres ??= runShared(folder);
    const answer = await postgres.then(
      ({ url, programs, workerPorts }) => ({ url, programs, workerPorts }),
      (error) => ({ failure: error.message }),
    );
    socket.on('error', () => socket.destroy()).end(JSON.stringify(answer));
  });
  process.env.TEST_POSTGRES_SOCKET = join(folder, 'socket');
  await once(doorbell.listen(process.env.TEST_POSTGRES_SOCKET), 'listening');

  globalThis.stopSharedPostgres = async () => {
    doorbell.close();
    // A failed start has already failed the tests that asked for it.
    const server = await postgres?.catch(() => undefined);
    await server?.crash();
    rmSync(folder, { recursive: true, force: true });
  };
  // The server is detached, so an interrupted run would otherwise leave it behind.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => globalThis.stopSharedPostgres().finally(() => process.exit(130)));
  }
}
