import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfiguration } from '../../src/config/configuration';
import { PROJECT_ROOT, temporaryFolder } from '../support';
import { requireFromCondaForge } from '../support/conda-forge';

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
const PAGE = read('docs/settings.md');
/** How long past the ledger's time-out a stop may take, as the operations page says. */
const STOP_GRACE_MS =
  1000 * Number(/If that takes (\d+)\s+seconds/.exec(read('docs/operations.md'))[1]);
const IMAGE_ENV = Object.fromEntries(
  /^ENV (.*)/m
    .exec(read('Dockerfile'))[1]
    .split(' ')
    .map((pair) => pair.split('=')),
);

let program;
beforeAll(() => {
  program = requireFromCondaForge('docker-compose');
}, 300_000);

/** What Compose makes of the file after a script has run beside it. It needs no Docker engine. */
function composeAfter(script: string, extraSettings = '') {
  const options = {
    cwd: temporaryFolder(),
    env: { PATH: process.env.PATH },
    stdio: 'pipe',
  } as const;
  copyFileSync(join(PROJECT_ROOT, 'compose.yaml'), join(options.cwd, 'compose.yaml'));
  execFileSync('sh', ['-ec', script], options);
  if (extraSettings) appendFileSync(join(options.cwd, '.env'), extraSettings);
  return JSON.parse(execFileSync(program, ['config', '--format', 'json'], options).toString());
}

/** The settings page's steps, up to the one that starts the containers. */
const STEPS = /```sh\n([^`]*)docker compose up/.exec(PAGE)[1];

test('without its secrets, the file says how to make them', () => {
  expect(() => composeAfter('')).toThrow(/openssl rand -hex 24/);
});

test("the settings page's steps give the wallet settings that it knows and accepts", () => {
  const { wallet, postgres } = composeAfter(STEPS, 'PORT=8080\nLOG_LEVEL=warn\n').services;
  const { POSTGRES_PASSWORD, ...environment } = { ...IMAGE_ENV, ...wallet.environment };
  for (const name of Object.keys(environment)) expect(PAGE).toMatch(new RegExp(`\`${name}[\`=]`));

  const settings = readConfiguration(environment);
  expect(settings).toMatchObject({ host: '0.0.0.0', logLevel: 'warn', demoData: 'off' });
  expect(wallet.ports).toMatchObject([
    { host_ip: '127.0.0.1', published: '8080', target: settings.port },
  ]);
  expect(postgres.environment).toEqual({ POSTGRES_USER: 'wallet', POSTGRES_PASSWORD });
  expect(settings.databaseUrl).toBe(`postgres://wallet:${POSTGRES_PASSWORD}@postgres/wallet`);

  const longestStopMs = settings.stopDelaySeconds * 1000 + settings.ledgerTimeoutMs + STOP_GRACE_MS;
  expect(Number(/^(\d+)s$/.exec(wallet.stop_grace_period)[1]) * 1000).toBeGreaterThan(
    longestStopMs,
  );
});
