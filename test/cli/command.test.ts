import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { version } from '../../package.json';
import {
  afterFile,
  createDatabase,
  freePort,
  listen,
  PROJECT_ROOT,
  runCommand,
  SERVICE_KEY,
  startProcess,
  temporaryFolder,
} from '../support';

const oneLine = (pattern) => expect.stringMatching(`^universal-wallet: [^\n]*${pattern}[^\n]*\n$`);

describe('the command', () => {
  it('prints its version and help, whatever the settings', async () => {
    const broken = { PORT: 'none' };
    expect(await runCommand(['--version'], broken)).toEqual({
      code: 0,
      stdout: `${version}\n`,
      stderr: '',
    });
    const help = await runCommand(['serve', '--help'], broken);
    expect(help.code).toBe(0);
    expect(help.stdout).toMatch(/ serve .* migrate .* verify /s);
  });

  it.each([
    [['srve'], 'Unknown command "srve"'],
    [['constructor'], 'Unknown command "constructor"'],
    [['migrate', '--dry-run'], 'migrate takes no arguments'],
  ])('exits 2 for %j', async (args, message) => {
    const { code, stderr } = await runCommand(args);
    expect(code).toBe(2);
    expect(stderr).toContain(message);
  });

  it('names a bad setting, and starts nothing', async () => {
    const WALLET_DATA_DIR = join(temporaryFolder(), 'data');
    const result = await runCommand([], { WALLET_DATA_DIR, WALLET_ADMIN_TOKEN: 'hunter2' });
    expect(result).toEqual({ code: 1, stdout: '', stderr: oneLine('WALLET_ADMIN_TOKEN must be') });
    expect(result.stderr).not.toContain('hunter2');
    expect(existsSync(WALLET_DATA_DIR)).toBe(false);
  });

  it('reads .env, and lets the environment win', async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, '.env'), '\uFEFFLOG_LEVEL=loud\r\nPORT=none\r\n');
    const entry = join(PROJECT_ROOT, 'dist/src/main.js');
    const { ended } = startProcess(process.execPath, [entry], { cwd, env: { PORT: '0' } });
    expect(await ended).toMatchObject({ code: 1, stderr: oneLine('LOG_LEVEL must be') });
  });

  it('migrates once and verifies, with no credential', async () => {
    const env = { DATABASE_URL: (await createDatabase()).url };
    expect(await runCommand(['verify'], env)).toMatchObject({ code: 1, stderr: oneLine('verify') });
    expect(await runCommand(['migrate'], env)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Applied /),
    });
    expect((await runCommand(['migrate'], env)).stdout).toBe('The database is up to date.\n');
    expect(await runCommand(['verify'], env)).toMatchObject({
      code: 0,
      stdout: 'The books add up: 0 wallets checked.\n',
    });
  });

  it('does not verify an embedded database that is not there', async () => {
    expect(await runCommand(['verify'])).toMatchObject({ code: 1, stderr: oneLine('no database') });
  });

  it.each(['serve', 'migrate', 'verify'])('%s reports an unreachable database', async (name) => {
    const address = `127.0.0.1:${await freePort()}/wallet`;
    const { code, stdout, stderr } = await runCommand([name], {
      DATABASE_URL: `postgres://wallet:hunter2@${address}`,
      WALLET_SERVICE_KEY: SERVICE_KEY,
    });
    expect({ code, stderr }).toEqual({ code: 1, stderr: oneLine(`${address}: .*ECONNREFUSED`) });
    expect(stdout + stderr).not.toContain('hunter2');
  });

  it('reports a taken port', async () => {
    const occupant = createServer();
    afterFile(() => occupant.close());
    const PORT = String(await listen(occupant));
    const { url } = await createDatabase();
    const result = await runCommand([], {
      PORT,
      DATABASE_URL: url,
      WALLET_SERVICE_KEY: SERVICE_KEY,
    });
    expect(result).toMatchObject({
      code: 1,
      stderr: oneLine(`Port ${PORT} on 127.0.0.1 is taken`),
    });
  });
});
