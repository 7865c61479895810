import type { SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { openCluster } from '../../src/database/embedded/cluster';
import { stopServer } from '../../src/database/embedded/server';
import { afterFile, createCaller, requireTool, startProcess } from '../support';

export const FIRST_ANSWER = { allowed: true, balanceBefore: 42, balanceAfter: 41, deducted: 1 };

/** Starts a wallet as a newcomer does: in a folder, with no setting but a free port. */
export async function startInFolder(
  [program, ...args]: string[],
  options: SpawnOptions & { cwd: string },
) {
  requireTool('initdb', 'postgresql');
  const dataDirectory = join(options.cwd, '.wallet-data');
  const cluster = join(dataDirectory, 'postgres');
  // The database outlives a killed wallet by design, but must not outlive a failed test.
  const isDatabaseRunning = () => existsSync(join(cluster, 'postmaster.pid'));
  afterFile(async () => isDatabaseRunning() && stopServer(await openCluster(cluster), 'immediate'));

  const env = { PATH: process.env.PATH, PORT: '0', ...options.env };
  const server = startProcess(program, args, { ...options, env });
  // A first start may install PostgreSQL, for which the wallet itself allows five minutes.
  const { url } = JSON.parse(await server.waitForOutput(/^.*"msg":"listening".*\n/m, 330_000));
  const credentials = parseEnv(readFileSync(join(dataDirectory, 'credentials.env'), 'utf8'));
  const service = createCaller(url, { 'x-wallet-service-key': credentials.WALLET_SERVICE_KEY });

  return {
    ...server,
    url,
    credentials,
    dataDirectory,
    service,
    isDatabaseRunning,
    /** The README's first charge. */
    charge: () =>
      service.post('/io/wallet/deduct', {
        user_id: 'usr_123',
        feature: 'blog.article.generate',
        count: 1,
        idempotency_key: 'article:my-post-slug',
      }),
  };
}
