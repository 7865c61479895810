import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { readConfiguration } from './configuration';

const KEY = 'k'.repeat(24);
const DATABASE = { DATABASE_URL: 'postgres://wallet:secret@127.0.0.1/wallet' };
const SSO = { SSO_ISSUER: 'https://sso.example.com/', SSO_AUDIENCE: 'wallet' };
const STRIPE = { STRIPE_SECRET_KEY: 'sk_test_1', STRIPE_WEBHOOK_SECRET: 'whsec_1' };

function problemsOf(environment) {
  try {
    readConfiguration(environment);
    return [];
  } catch (error) {
    return error.message.split('\n');
  }
}

describe('settings', () => {
  it('have safe defaults, also when empty', () => {
    expect(readConfiguration({ PORT: '', DATABASE_URL: ' ', SSO_ISSUER: '' })).toEqual({
      dataDirectory: resolve('.wallet-data'),
      host: '127.0.0.1',
      port: 3000,
      serviceKeys: [],
      adminTokens: [],
      metricsTokens: [],
      keepAliveSeconds: 75,
      stopDelaySeconds: 0,
      demoData: 'if-new',
      allowedOrigins: [],
      readsPerMinute: 200,
      writesPerMinute: 600_000,
      databaseConnections: 18,
      ledgerTimeoutMs: 5000,
      sweepIntervalMs: 5000,
      trustProxy: false,
      logLevel: 'info',
      maxTopupDollars: 100_000,
      autoTopupGapSeconds: 600,
      endpointNetworks: [],
    });
  });

  it.each([
    [
      { PORT: '0', WALLET_SWEEP_INTERVAL_MS: '0' },
      { port: 0, sweepIntervalMs: 0 },
    ],
    [
      { HOST: '::1', LOG_LEVEL: 'WARN' },
      { host: '::1', logLevel: 'warn' },
    ],
    [{ WALLET_SERVICE_KEY: `${KEY}1, ${KEY}2` }, { serviceKeys: [`${KEY}1`, `${KEY}2`] }],
    [{ DATABASE_URL: 'postgresql://wallet@/wallet?host=/run/postgresql' }, { demoData: 'off' }],
    [{ NODE_ENV: 'production' }, { demoData: 'off', stopDelaySeconds: 5 }],
    [{ NODE_ENV: 'production', WALLET_STOP_DELAY_SECONDS: '0' }, { stopDelaySeconds: 0 }],
    [{ ...SSO, SSO_AUDIENCE: 'a, b' }, { sso: { audiences: ['a', 'b'] } }],
    [{ WALLET_DEMO_DATA: 'false' }, { demoData: 'off' }],
    [{ ...DATABASE, WALLET_DEMO_DATA: 'true' }, { demoData: 'on' }],
    [{ WALLET_LOW_BALANCE: '2.5' }, { lowBalanceMicros: 2_500_000n }],
    [
      { WALLET_ENDPOINT_NETWORKS: '10.0.0.0/8, ::1' },
      {
        endpointNetworks: [
          { address: '10.0.0.0', prefix: 8, family: 'ipv4' },
          { address: '::1', prefix: 128, family: 'ipv6' },
        ],
      },
    ],
    [{ ...STRIPE, STRIPE_INVOICES: 'true' }, { stripe: { invoices: true, automaticTax: false } }],
    [{ TRUST_PROXY: '1' }, { trustProxy: 1 }],
    [{ TRUST_PROXY: 'true' }, { trustProxy: true }],
    [{ TRUST_PROXY: 'loopback, 10.0.0.0/8' }, { trustProxy: 'loopback,10.0.0.0/8' }],
    [
      { WALLET_ALLOWED_ORIGINS: 'https://App.example.com:443/,http://localhost:5173' },
      { allowedOrigins: ['https://app.example.com', 'http://localhost:5173'] },
    ],
    [SSO, { sso: { issuer: 'https://sso.example.com/', userClaim: 'sub', rolesClaim: 'roles' } }],
    [SSO, { sso: { consoleScopes: 'openid profile' } }],
    [{ ...SSO, SSO_ISSUER: 'gotrue', SSO_JWT_SECRET: KEY + KEY }, { sso: { issuer: 'gotrue' } }],
    [
      { ...STRIPE, STRIPE_WEBHOOK_SECRET: 'a,b', STRIPE_CREDIT_FROM: '1970-01-01T01:00:01+01:00' },
      { stripe: { secretKey: 'sk_test_1', webhookSecrets: ['a', 'b'], creditFromMs: 1000 } },
    ],
  ])('read %j', (environment, expected) => {
    expect(readConfiguration(environment)).toMatchObject(expected);
  });

  it.each([
    ['DATABASE_URL', 'mysql://wallet:hunter2@db/wallet'],
    ['DATABASE_URL', 'postgres://wallet:hunter2@db:port/wallet'],
    ['DATABASE_URL', 'postgres://db/wallet?sslmode=hunter2'],
    ['WALLET_DATABASE_SCHEMA', 'a.b'],
    ['WALLET_DATABASE_CONNECTIONS', '-1'],
    ['HOST', 'localhost:3000'],
    ['PORT', '65536'],
    ['PORT', '3e3'],
    ['WALLET_SERVICE_KEY', 'hunter2'],
    ['WALLET_SERVICE_KEY', `${KEY},`],
    ['WALLET_ADMIN_TOKEN', `${KEY} ${KEY}`],
    ['WALLET_DEMO_DATA', 'maybe'],
    ['SSO_ISSUER', 'sso.example.com'],
    ['SSO_JWKS_URL', 'file:///keys.json'],
    ['SSO_JWT_SECRET', KEY],
    ['SSO_CONSOLE_SCOPES', 'openid,profile'],
    ['SSO_CONSOLE_RESOURCE', 'https://wallet.example.com/#api'],
    ['WALLET_EMBEDDED_BUILD', 'debian'],
    ['STRIPE_SECRET_KEY', 'pk_test_1'],
    ['STRIPE_API_URL', 'https://proxy.example.com/stripe'],
    ['STRIPE_CREDIT_FROM', '2026-03-01T00:00:00'],
    ['WALLET_ALLOWED_ORIGINS', 'https://*.example.com'],
    ['WALLET_ALLOWED_ORIGINS', 'https://app.example.com/path'],
    ['REDIS_URL', 'localhost:6379'],
    ['WALLET_READS_PER_MINUTE', '-5'],
    ['WALLET_WRITES_PER_MINUTE', '1.5'],
    ['WALLET_LEDGER_TIMEOUT_MS', '5s'],
    ['WALLET_SWEEP_INTERVAL_MS', '9999999999'],
    ['TRUST_PROXY', '10.0.0.0/33'],
    ['WALLET_LOW_BALANCE', '-1'],
    ['WALLET_MAX_TOPUP_DOLLARS', '100001'],
    ['WALLET_ENDPOINT_NETWORKS', 'intranet'],
    ['LOG_LEVEL', 'loud'],
  ])('refuse %s=%s by name, without quoting it', (name, value) => {
    const problems = problemsOf({ ...SSO, ...STRIPE, [name]: value });
    expect(problems).toEqual([expect.stringMatching(`^${name} must be `)]);
    expect(problems[0]).not.toContain(value);
  });

  it.each([
    [{ SSO_ISSUER: SSO.SSO_ISSUER }, /^SSO_AUDIENCE is required/],
    [{ SSO_AUDIENCE: 'wallet', SSO_JWT_SECRET: KEY + KEY }, /^SSO_ISSUER is required/],
    [{ ...SSO, SSO_JWKS_URL: SSO.SSO_ISSUER, SSO_JWT_SECRET: KEY + KEY }, /cannot both be set/],
    [{ STRIPE_SECRET_KEY: 'sk_test_1' }, /^STRIPE_WEBHOOK_SECRET is required/],
    [{ STRIPE_WEBHOOK_SECRET: 'whsec_1' }, /^STRIPE_SECRET_KEY is required/],
    [{ WALLET_SERVICE_KEY: `${KEY}1,${KEY}`, WALLET_ADMIN_TOKEN: KEY }, /must differ/],
    [{ WALLET_METRICS_TOKEN: KEY, WALLET_ADMIN_TOKEN: KEY }, /^WALLET_METRICS_TOKEN must differ/],
  ])('refuse the combination %j', (environment, problem) => {
    expect(problemsOf(environment)).toEqual([expect.stringMatching(problem)]);
  });

  it('report every problem at once', () => {
    expect(problemsOf({ PORT: 'x', LOG_LEVEL: 'x' })).toHaveLength(2);
  });
});

describe('the documented settings', () => {
  const read = (path) => readFileSync(join(__dirname, '../..', path), 'utf8');
  const example = parse(read('.env.example').replace(/^# (?=[A-Z_]+=)/gm, ''));
  const rows = [...read('docs/settings.md').matchAll(/^\| `([A-Z_]+)` +\| (?:`(.+?)` +\|)?/gm)];

  it('are exactly those that the code reads', () => {
    const names = new Set();
    readConfiguration(new Proxy({}, { get: (_target, name) => void names.add(name) }));
    for (const name of names) if (name === 'NODE_ENV' || name.endsWith('_FILE')) names.delete(name);
    expect(Object.keys(example).sort()).toEqual([...names].sort());
    expect(rows.map(([, name]) => name).sort()).toEqual([...names].sort());
  });

  it('show the real defaults, and examples that are accepted', () => {
    const defaults = Object.fromEntries(
      rows.flatMap(([, name, text]) => (text ? [[name, text]] : [])),
    );
    expect(defaults).toMatchObject({ PORT: '3000' });
    expect(readConfiguration({ ...SSO, ...defaults })).toEqual(readConfiguration(SSO));
    expect({ ...example }).toMatchObject(defaults);
    expect(problemsOf(example)).toEqual([]);
  });
});
