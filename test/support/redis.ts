import { execFileSync } from 'node:child_process';
import { temporaryFolder } from './folders';
import { freePort } from './ports';
import { startProcess } from './processes';
import { requireTool } from './tools';

/** A real `redis-server` on loopback that keeps nothing on disk. */
export async function startRedis(...options: string[]) {
  const program = requireTool('redis-server', 'redis-server');
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...options];
  const cwd = temporaryFolder();
  let server;

  async function start() {
    server = startProcess(program, args, { cwd });
    await server.waitForOutput(/Ready to accept connections/);
  }

  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    /** Runs `redis-cli` against it. */
    cli: (...words: (string | number)[]) =>
      execFileSync('redis-cli', ['-p', port, ...words].map(String), { encoding: 'utf8' }),
    stop: () => server.end('SIGKILL'),
    /** Comes back, empty, on the same port. */
    start,
  };
}
