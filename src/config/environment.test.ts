import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode } from 'iconv-lite';
import { readConfiguration } from './configuration';
import { loadEnvironment } from './environment';

const URL = 'postgres://books:pässword@db.example.com/books';
const LINE = `DATABASE_URL=${URL}`;
const KEY = 'k'.repeat(32);

const folder = mkdtempSync(join(tmpdir(), 'wallet-environment-'));
afterAll(() => rmSync(folder, { recursive: true }));

let fileCount = 0;
function fileOf(contents) {
  const path = join(folder, String((fileCount += 1)));
  writeFileSync(path, contents);
  return path;
}
const read = (contents, variables = {}) =>
  readConfiguration(loadEnvironment(variables, fileOf(contents)));

describe('.env', () => {
  it.each([
    ['a line of blanks', `LOG_LEVEL=warn\n \t \n${LINE}\n`],
    ['an indented comment', `LOG_LEVEL=warn\n\t# DATABASE_URL=old\n${LINE}`],
    ['an indented setting', `  DATABASE_URL = "${URL}"  # live`],
    ['export', `export ${LINE}`],
    ['Windows line ends', `LOG_LEVEL=warn\r\n${LINE}\r\n`],
    ['old Mac line ends', `LOG_LEVEL=warn\r${LINE}\r`],
    ['a line for another program', `[wallet_settings]\nnot a setting\nOLD_DATABASE_URL\n${LINE}`],
    ['an empty default before it', `DATABASE_URL=\n${LINE}`],
    ['a byte order mark', `\uFEFF${LINE}`],
    ['UTF-16', encode(`${LINE}\r\n`, 'utf-16le', { addBOM: true })],
    ['big-endian UTF-16', encode(LINE, 'utf-16be', { addBOM: true })],
    ['UTF-16 with no mark', encode(LINE, 'utf-16le')],
  ])('is read with %s', (_, contents) => {
    expect(read(contents).databaseUrl).toBe(URL);
  });

  it.each([
    ['no equals sign', `PORT=1\nDATABASE_URL ${URL}`, 'line 2 does not set DATABASE_URL'],
    ['cmd’s set', `set ${LINE}`, 'line 1 does not set'],
    ['PowerShell’s $env', `$env:${LINE}`, 'line 1 does not set'],
    ['lower case', `database_url=${URL}`, 'line 1 does not set'],
    ['an open quote above', `A="x\n${LINE}\nB=y"`, 'line 2 does not set'],
    [
      'UTF-16 after UTF-8',
      Buffer.concat([Buffer.from('PORT=11\n'), encode(LINE, 'utf-16le')]),
      'line 2',
    ],
    [
      'UTF-8 after UTF-16',
      Buffer.concat([encode('PORT=1\n', 'utf-16'), Buffer.from(LINE)]),
      'line 2',
    ],
    ['Latin-1', encode(LINE, 'latin1'), 'DATABASE_URL is not valid UTF-8'],
    ['an empty one after it', `${LINE}\nDATABASE_URL=`, 'a later line empties it'],
  ])('stops the start with %s', (_, contents, problem) => {
    expect(() => read(contents)).toThrow(problem);
  });

  it('gives way to the environment, but not to an empty DATABASE_URL', () => {
    expect(read(`PORT=1\n${LINE}`, { PORT: '2' }).port).toBe(2);
    expect(() => read(LINE, { DATABASE_URL: '' })).toThrow(/hides the one in/);
  });
});

it.each([
  ['WALLET_SERVICE_KEY', '${A_KEY_THAT_IS_KEPT_SOMEWHERE_ELSE}'],
  ['WALLET_SERVICE_KEY', '$A_KEY_THAT_IS_KEPT_SOMEWHERE_ELSE'],
  ['WALLET_ADMIN_TOKEN', '$(A_TOKEN_THAT_KUBERNETES_DID_NOT_FIND)'],
  ['DATABASE_URL', 'postgres://books:${PASSWORD:-}@db/books'],
  ['WALLET_DATA_DIR', '${HOME}/wallet'],
])('%s=%s is refused as a placeholder', (name, value) => {
  expect(() => read(`${name}=${value}`)).toThrow(`${name} still has a placeholder`);
});

it.each(['DATABASE_URL', 'DATABASE_URL_FILE'])(
  'an empty %s stops a start in production',
  (name) => {
    expect(() => readConfiguration({ [name]: ' ', NODE_ENV: 'production' })).toThrow(
      /present but empty/,
    );
    expect(readConfiguration({ [name]: ' ' }).databaseUrl).toBeUndefined();
  },
);

describe('a secret in a file', () => {
  const secrets = {
    DATABASE_URL: URL,
    REDIS_URL: 'redis://:secret@cache',
    WALLET_SERVICE_KEY: `${KEY}1`,
    WALLET_ADMIN_TOKEN: `${KEY}2`,
    WALLET_METRICS_TOKEN: `${KEY}3`,
    SSO_JWT_SECRET: `${KEY}4`,
    STRIPE_SECRET_KEY: 'sk_test_1',
    STRIPE_WEBHOOK_SECRET: 'whsec_1,whsec_2',
  };

  it('means the same as the setting', () => {
    const sso = { SSO_ISSUER: 'gotrue', SSO_AUDIENCE: 'wallet' };
    const files = Object.entries(secrets).map(([name, text]) => [
      `${name}_FILE`,
      fileOf(`${text}\n`),
    ]);
    expect(readConfiguration({ ...sso, ...Object.fromEntries(files) })).toEqual(
      readConfiguration({ ...sso, ...secrets }),
    );
  });

  it.each([
    [{ DATABASE_URL_FILE: join(folder, 'absent') }, 'cannot be read (ENOENT)'],
    [{ DATABASE_URL_FILE: folder }, 'cannot be read (EISDIR)'],
    [{ DATABASE_URL_FILE: fileOf('\n') }, 'names an empty file'],
    [{ DATABASE_URL_FILE: fileOf('x'.repeat(65_537)) }, 'more than 65536 bytes'],
    [{ DATABASE_URL_FILE: fileOf(URL), DATABASE_URL: URL }, 'cannot both be set'],
  ])('stops the start when it cannot be had (%#)', (environment, problem) => {
    expect(() => readConfiguration(environment)).toThrow(problem);
  });
});
