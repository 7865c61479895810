import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Server } from '../../src/database/connection/server';
import {
  createCustomer,
  createDatabase,
  eventually,
  requireTool,
  runCommand,
  startPostgres,
  startWallet,
  temporaryFolder,
} from '../support';

const IS_ENCRYPTED = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';

const folder = temporaryFolder();
const file = (name) => join(folder, name);
let postgres, secure, plain;

function issue(name, ...options) {
  const key = [
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    '-keyout',
    `${name}.key`,
  ];
  const args = ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-out', `${name}.crt`, ...options];
  execFileSync(requireTool('openssl', 'openssl'), args, { cwd: folder, stdio: 'pipe' });
}

beforeAll(async () => {
  issue('ours');
  issue('theirs');
  const signed = ['-CA', 'ours.crt', '-CAkey', 'ours.key'];
  issue('server', ...signed, '-addext', 'subjectAltName=DNS:books.test,DNS:localhost');
  issue('client', ...signed);

  postgres = await startPostgres();
  const { uid, gid } = statSync(postgres.directory);
  for (const name of ['server.crt', 'server.key', 'ours.crt']) {
    copyFileSync(file(name), join(postgres.directory, name));
    chownSync(join(postgres.directory, name), uid, gid);
  }
  [secure, plain] = await Promise.all([postgres.createDatabase(), createDatabase()]);
  await secure.query(`ALTER SYSTEM SET ssl_ca_file = 'ours.crt'`);
  await secure.query('ALTER SYSTEM SET ssl = on');
  await secure.query('SELECT pg_reload_conf()');
  await eventually(async () => (await ours(`${secure.url}?sslmode=require`)) === 'encrypted');
});

const ours = (url) =>
  new Server(url)
    .visit(({ client }) => client.query(IS_ENCRYPTED))
    .then(
      ({ rows }) => (rows[0].ssl ? 'encrypted' : 'plain'),
      () => 'refused',
    );

function psqls(url) {
  const { stdout } = spawnSync(join(postgres.programs, 'psql'), ['-XAtwc', IS_ENCRYPTED, url], {
    encoding: 'utf8',
    env: { HOME: folder },
  });
  return { t: 'encrypted', f: 'plain' }[stdout.trim()] ?? 'refused';
}

const withFiles = (query) => query.replace(/\w+\.(crt|key)/g, file);
const NAMED = 'host=books.test&hostaddr=127.0.0.1';

test.each([
  ['', 'encrypted'],
  ['sslmode=disable', 'plain'],
  ['sslmode=allow', 'plain'],
  ['sslmode=prefer', 'encrypted'],
  ['sslmode=prefer&sslrootcert=theirs.crt', 'plain'],
  ['sslmode=require', 'encrypted'],
  ['ssl=true', 'encrypted'],
  ['sslmode=require&sslrootcert=ours.crt', 'encrypted'],
  ['sslmode=require&sslrootcert=theirs.crt', 'refused'],
  ['sslmode=verify-ca', 'refused'],
  ['sslmode=verify-ca&sslrootcert=ours.crt', 'encrypted'],
  ['sslmode=verify-ca&sslrootcert=theirs.crt', 'refused'],
  ['sslmode=verify-full&sslrootcert=ours.crt', 'refused'],
  [`sslmode=verify-full&sslrootcert=ours.crt&${NAMED}`, 'encrypted'],
  [`sslmode=verify-full&sslrootcert=theirs.crt&${NAMED}`, 'refused'],
  [`sslmode=verify-full&sslrootcert=absent.crt&${NAMED}`, 'refused'],
  ['sslmode=require&channel_binding=require', 'encrypted'],
  ['sslmode=disable&channel_binding=require', 'refused'],
])('on a server with TLS, ?%s is %s, as in psql', async (query, outcome) => {
  const url = `${secure.url}?${withFiles(query)}`;
  expect([await ours(url), psqls(url)]).toEqual([outcome, outcome]);
});

test.each([
  ['sslmode=prefer', 'plain'],
  ['sslmode=require', 'refused'],
  ['channel_binding=require', 'refused'],
])('on a server without TLS, ?%s is %s, as in psql', async (query, outcome) => {
  const url = `${plain.url}?${query}`;
  expect([await ours(url), psqls(url)]).toEqual([outcome, outcome]);
});

test('a client certificate is shown', async () => {
  const url = `${secure.url}?${withFiles('sslmode=require&sslcert=client.crt&sslkey=client.key')}`;
  const { rows } = await new Server(url).visit(({ client }) =>
    client.query(IS_ENCRYPTED.replace('ssl', 'client_dn')),
  );
  expect(rows).toEqual([{ client_dn: '/CN=client' }]);
});

test('sslrootcert=system trusts the system’s authorities, and no other', async () => {
  const DATABASE_URL = `${secure.url}?sslrootcert=system&${NAMED}`;
  const [trusted, untrusted] = await Promise.all([
    runCommand(['migrate'], { DATABASE_URL, SSL_CERT_FILE: file('ours.crt') }),
    runCommand(['migrate'], { DATABASE_URL }),
  ]);
  expect(trusted).toMatchObject({ code: 0, stderr: '' });
  expect(untrusted).toMatchObject({ code: 1, stderr: expect.stringContaining('certificate') });
});

test('under sslmode=require the wallet charges, and warns that it no longer verifies', async () => {
  const wallet = await startWallet({
    database: secure,
    env: { DATABASE_URL: `${secure.url}?sslmode=require` },
  });
  expect((await (await createCustomer(wallet, 5)).deduct()).status).toBe(200);
  expect(wallet.logs()).toMatch(/warning: with sslmode=require .* use sslmode=verify-full/);
  expect(
    await secure.query(
      `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = 'universal-wallet'`,
    ),
  ).toEqual([{ ssl: true }]);
});
