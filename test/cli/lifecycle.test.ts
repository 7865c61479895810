import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  afterFile,
  createCaller,
  createDatabase,
  eventually,
  expectError,
  PROJECT_ROOT,
  runCommand,
  SERVICE_KEY,
  startProcess,
  startWallet,
  temporaryFolder,
} from '../support';
import { requireTool } from '../support/tools';

const CHARGE = { user_id: 'usr_123', feature: 'blog.article.generate' };

it('starts several instances at once on an empty database, and seeds it once', async () => {
  const database = await createDatabase();
  const wallets = await Promise.all([1, 2, 3].map(() => startWallet({ database })));

  for (const wallet of wallets) await wallet.service.post('/io/wallet/deduct', CHARGE);
  expect(await wallets[0].balance('usr_123')).toBe(39);
  expect((await runCommand(['verify'], { DATABASE_URL: database.url })).code).toBe(0);
}, 120_000);

it('finishes the requests that it has accepted before it obeys SIGTERM', async () => {
  const wallet = await startWallet({ env: { WALLET_LEDGER_TIMEOUT_MS: '50000' } });
  const blocker = await wallet.database.connect();
  await blocker.query("BEGIN; SELECT FROM wallets WHERE user_id = 'usr_123' FOR UPDATE");

  const charge = wallet.service.post('/io/wallet/deduct', CHARGE);
  await eventually(async () => {
    const waiting = await wallet.database.query(
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
    );
    return waiting.length > 0;
  });
  const stopped = wallet.stop();
  await eventually(() => wallet.logs().includes('"msg":"stopping"'));
  // A second signal, as npm sends on Ctrl-C, must not cut the request short.
  process.kill(wallet.pid, 'SIGINT');
  await blocker.query('COMMIT');

  expect(await charge).toMatchObject({ status: 200, body: { allowed: true, balanceAfter: 41 } });
  const { code, stdout } = await stopped;
  expect(code).toBe(0);
  expect(stdout).toMatch(/"msg":"stopped"}\n$/);
});

it('after SIGTERM fails readiness and serves on, until Ctrl-C ends the wait', async () => {
  const env = { WALLET_STOP_DELAY_SECONDS: '3600', WALLET_KEEP_ALIVE_SECONDS: '620' };
  const wallet = await startWallet({ env });
  const probe = async (name: string) => (await fetch(`${wallet.url}/health/${name}`)).headers;
  expect((await probe('ready')).get('keep-alive')).toBe('timeout=620');

  const stopped = wallet.stop();
  await eventually(async () => {
    expectError(await wallet.anonymous.get('/health/ready'), 503, 'overloaded');
  });
  process.kill(wallet.pid, 'SIGTERM');
  expect((await probe('live')).get('connection')).toBe('close');
  expect((await wallet.anonymous.get('/health/live')).status).toBe(200);
  expect((await wallet.service.post('/io/wallet/deduct', CHARGE)).body.balanceAfter).toBe(41);

  process.kill(wallet.pid, 'SIGINT');
  expect((await stopped).code).toBe(0);
});

it('stops by itself once the delay after SIGTERM is over', async () => {
  const wallet = await startWallet({ env: { WALLET_STOP_DELAY_SECONDS: '1' } });
  const signalledMs = Date.now();
  expect((await wallet.stop()).code).toBe(0);
  expect(Date.now() - signalledMs).toBeGreaterThanOrEqual(1000);
});

it('serves and stops although its log cannot be written', async () => {
  const env = {
    PORT: '0',
    DATABASE_URL: (await createDatabase()).url,
    WALLET_SERVICE_KEY: SERVICE_KEY,
    WALLET_DEMO_DATA: 'true',
  };
  // Standard output is opened for reading only, so every write fails, as on a full disk.
  const args = [
    '-c',
    'exec "$@" 1</dev/null',
    'sh',
    process.execPath,
    join(PROJECT_ROOT, 'dist/src/main.js'),
  ];
  const server = startProcess('/bin/sh', args, { cwd: temporaryFolder(), env });
  const url = await eventually(() => /http:\/\/[\d.:]+(?=\/docs)/.exec(server.output.stderr)[0]);

  const service = createCaller(url, { 'x-wallet-service-key': SERVICE_KEY });
  expect((await service.post('/io/wallet/deduct', CHARGE)).body.balanceAfter).toBe(41);
  expect((await server.end('SIGTERM')).code).toBe(0);
});

it('stops with exit code 0 after its terminal has closed', async () => {
  const cwd = temporaryFolder();
  const env = {
    PORT: '0',
    DATABASE_URL: (await createDatabase()).url,
    WALLET_SERVICE_KEY: SERVICE_KEY,
    NODE: process.execPath,
    MAIN: join(PROJECT_ROOT, 'dist/src/main.js'),
  };
  // The shell outlives the terminal, to write down how the wallet ended.
  const line = `trap '' HUP; "$NODE" "$MAIN" & echo $! >pid; wait $!; echo $? >status`;
  const program = requireTool('script', 'bsdutils');
  const terminal = startProcess(program, ['-qc', line, '/dev/null'], { cwd, env });
  await terminal.waitForOutput(/"msg":"listening"/);
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const pid = Number(read('pid'));
  afterFile(() => existsSync(join(cwd, 'status')) || process.kill(pid, 'SIGKILL'));

  await terminal.end('SIGKILL');
  process.kill(pid, 'SIGHUP');
  expect(await eventually(() => read('status') || false)).toBe('0\n');
});
