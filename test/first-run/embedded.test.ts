import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { serverAccount } from '../../src/database/embedded/account';
import { eventually, PROJECT_ROOT, runCommand, temporaryFolder } from '../support';
import { condaEnvironment } from '../support/conda-forge';
import { FIRST_ANSWER, startInFolder } from './first-charge';

jest.setTimeout(180_000);

/** A home directory of mode 0700 with the wallet and Node in it, which only its owner can enter. */
function installInHome({ uid, gid }) {
  const home = temporaryFolder();
  const parts = ['package.json', 'dist', 'node_modules'].map((name) => join(PROJECT_ROOT, name));
  for (const part of [...parts, process.execPath]) {
    const source = fs.realpathSync(part);
    const target = join(home, part === process.execPath ? 'node' : basename(part));
    // Hard links cost far less than copies, but keep their owner and cannot cross file systems.
    const isPublic = (fs.statSync(source).mode & 0o004) !== 0;
    if (isPublic && spawnSync('cp', ['-Rlp', source, target]).status === 0) continue;
    fs.rmSync(target, { recursive: true, force: true });
    execFileSync('cp', ['-R', source, target]);
    if (uid !== undefined) execFileSync('chown', ['-Rh', `${uid}:${gid}`, target]);
  }
  if (uid !== undefined) fs.chownSync(home, uid, gid);
  return home;
}

// Only root can become someone else. For anyone else, the one case is the ordinary user's.
const users =
  process.getuid() === 0
    ? [
        ['an ordinary user', serverAccount()],
        ['root', {}],
      ]
    : [['an ordinary user', {}]];

it.each(users)('charges once across kill -9, as %s under a 0700 home', async (_user, account) => {
  const cwd = installInHome(account);
  const start = () => startInFolder([join(cwd, 'node'), 'dist/src/main.js'], { cwd, ...account });

  const first = await start();
  const answer = await first.charge();
  expect(answer).toMatchObject({ status: 200, body: FIRST_ANSWER });
  await first.end('SIGKILL');

  const second = await start();
  expect(second.credentials).toEqual(first.credentials);
  expect((await second.charge()).body).toEqual(answer.body);
  const { body } = await second.service.get('/io/wallet/balance?user_id=usr_123');
  expect(body.balance).toBe(41);

  const { code, stdout, stderr } = await second.end('SIGTERM');
  expect(code).toBe(0);
  expect(second.isDatabaseRunning()).toBe(false);
  expect(stderr).toMatch(/Database +embedded PostgreSQL [\d.]+ \(this machine's\)/);
  for (const place of [`${second.url}/docs`, `${second.url}/admin`, 'credentials.env']) {
    expect(stderr).toContain(place);
  }
  const password = fs.readFileSync(join(second.dataDirectory, 'postgres/wallet-password'), 'utf8');
  for (const secret of [...Object.values(second.credentials), password.trim()]) {
    expect(stdout + stderr).not.toContain(secret);
  }
});

describe("a build other than the machine's", () => {
  /** A wallet that makes the first charge, or repeats it, and stops. */
  async function chargeIn(cwd, account, env) {
    const command = [join(cwd, 'node'), 'dist/src/main.js'];
    const wallet = await startInFolder(command, { cwd, ...account, env });
    const { body } = await wallet.charge();
    expect(body).toMatchObject(FIRST_ANSWER);
    return { body, ...(await wallet.end('SIGTERM')) };
  }

  // Release 1.0.0 made every data directory with this build.
  it.each(users)(
    'from npm leaves data that opens with no setting, as %s',
    async (_user, account) => {
      const cwd = installInHome(account);
      const first = await chargeIn(cwd, account, { WALLET_EMBEDDED_BUILD: 'npm' });
      expect(first.stderr).toMatch(/PostgreSQL 18\S+ \(a third party's build from npm\)/);

      const second = await chargeIn(cwd, account, { HOME: cwd });
      expect(second.body).toEqual(first.body);
      expect(second.stderr).toContain('PostgreSQL 18');
      expect(second.stdout).not.toContain('installing');
    },
  );

  it('from conda-forge is installed once, and named when it has gone', async () => {
    const [[, account]] = users;
    const cwd = installInHome(account);
    const env = { ...condaEnvironment(), HOME: cwd, WALLET_EMBEDDED_BUILD: 'conda-forge' };
    const first = await chargeIn(cwd, account, env);
    expect(first.stdout).toContain('installing PostgreSQL 18 from conda-forge');
    expect(first.stderr).toMatch(/PostgreSQL 18\S+ \(conda-forge's\)/);

    const withoutMicromamba = { ...env, PATH: '' };
    expect((await chargeIn(cwd, account, withoutMicromamba)).body).toEqual(first.body);

    fs.rmSync(join(cwd, '.local/share/universal-wallet'), { recursive: true });
    await expect(chargeIn(cwd, account, withoutMicromamba)).rejects.toThrow(
      /data is from PostgreSQL 18.*apt-get install postgresql-18.*micromamba/,
    );
  }, 420_000);
});

it('is shared by two servers and verify, and comes back after its own crash', async () => {
  const cwd = temporaryFolder();
  const command = [process.execPath, join(PROJECT_ROOT, 'dist/src/main.js')];
  const start = () => startInFolder(command, { cwd, env: { LOG_LEVEL: 'silent' } });
  const [first, second] = await Promise.all([start(), start()]);
  const { body } = await first.charge();
  expect(body).toMatchObject(FIRST_ANSWER);

  expect(await runCommand(['verify'], { WALLET_DATA_DIR: first.dataDirectory })).toMatchObject({
    code: 0,
    stdout: 'The books add up: 1 wallet checked.\n',
  });
  expect((await first.end('SIGINT')).code).toBe(0);
  expect((await second.charge()).body).toEqual(body);

  const lockFile = join(first.dataDirectory, 'postgres/postmaster.pid');
  const databasePid = () => parseInt(fs.readFileSync(lockFile, 'utf8'), 10);
  const killed = databasePid();
  process.kill(killed, 'SIGKILL');
  await eventually(() => databasePid() !== killed);
  await eventually(async () => expect((await second.charge()).body).toEqual(body));

  expect((await second.end('SIGTERM')).code).toBe(0);
  expect(second.isDatabaseRunning()).toBe(false);
});
