import { SignJWT, UnsecuredJWT } from 'jose';
import {
  createDatabase,
  customer,
  eventually,
  expectError,
  inParallel,
  startIssuer,
  startWallet,
} from '../support';

const SECRET = 'a-shared-secret-of-more-than-32-characters';

let issuer;
let database;
beforeAll(async () => {
  [issuer, database] = await Promise.all([startIssuer(), createDatabase()]);
});

const start = (env = {}) => startWallet({ database, env: { ...issuer.env, ...env } });
const readOwn = (wallet, token) => wallet.withToken(token).get('/io/wallet/balance');
const secondsFromNow = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const goodClaims = () => ({
  sub: 'usr_123',
  iss: issuer.url,
  aud: issuer.audience,
  exp: secondsFromNow(600),
});
const signWithSecret = (secret, claims = {}) =>
  new SignJWT({ ...goodClaims(), ...claims })
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from(secret));

describe('with keys found by discovery', () => {
  let wallet;
  beforeAll(async () => (wallet = await start()));
  afterAll(() => wallet.stop());

  test('a user reads their own wallet, and no other', async () => {
    const caller = wallet.withToken(await issuer.token({ sub: 'usr_123' }));
    expect((await caller.get('/io/wallet/balance')).body.credits).toBe(42);
    expect((await caller.get('/io/wallet/transactions')).body.items).toHaveLength(1);
    expect((await customer(wallet, 'usr_123', caller).readBalance()).body.credits).toBe(42);

    const other = customer(wallet, 'USR_123', caller);
    expectError(await other.readBalance(), 403, 'wallet_access_denied', { credits: 0 });
    expectError(await other.readPage(), 403, 'wallet_access_denied', { items: [] });
  });

  test('the audience may be one of a list', async () => {
    const token = await issuer.token({ sub: 'usr_123', aud: ['other', issuer.audience] });
    expect((await readOwn(wallet, token)).body.credits).toBe(42);
  });

  test("the issuer's clock may be a little off, either way", async () => {
    for (const claims of [{ nbf: secondsFromNow(9) }, { exp: secondsFromNow(0) }]) {
      const token = await issuer.token({ sub: 'usr_123', ...claims });
      expect((await readOwn(wallet, token)).body.credits).toBe(42);
    }
  });

  test.each([
    ['names its key', {}],
    ['names no key', { kid: undefined }],
  ])(
    'after a rotation, the first token that %s passes, as do older ones',
    async (_name, header) => {
      const older = await issuer.token({ sub: 'usr_123' }, header);
      expect((await readOwn(wallet, older)).status).toBe(200);
      await issuer.rotateKey();
      const newer = await issuer.token({ sub: 'usr_123' }, header);
      expect((await readOwn(wallet, newer)).status).toBe(200);
      expect((await readOwn(wallet, older)).status).toBe(200);
    },
  );

  test('tokens of an unknown key make it ask the issuer once a second at most', async () => {
    const token = await (await startIssuer()).token(goodClaims());
    const [fetchesBefore, startMs] = [issuer.keyFetches(), Date.now()];
    const answers = await inParallel(50, () => readOwn(wallet, token));
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([401]));
    expect(issuer.keyFetches() - fetchesBefore).toBeLessThan(2 + (Date.now() - startMs) / 1000);
  });

  test('an expired token is told so', async () => {
    const token = await issuer.token({ sub: 'usr_123', exp: secondsFromNow(-600) });
    expectError(await readOwn(wallet, token), 401, 'token_expired', { credits: 0 });
  });

  test.each([
    ['another issuer', { iss: 'https://issuer.example' }],
    ['another audience', { aud: 'other' }],
    ['no audience', { aud: undefined }],
    ['no expiry', { exp: undefined }],
    ['a start in the future', { nbf: secondsFromNow(3000) }],
    ['the marks of an ID token', { at_hash: 'Zm9v' }],
    ['no user', { sub: undefined }],
    ['an empty user', { sub: '' }],
    ['a user that is no id', { sub: 'usr\0' }],
    ['a list of users', { sub: ['usr_123'] }],
  ])('a token with %s is a 401', async (_name, claims) => {
    const token = await issuer.token({ sub: 'usr_123', ...claims });
    expectError(await readOwn(wallet, token), 401, 'unauthorized', { credits: 0 });
  });

  test("a token without the issuer's signature is a 401", async () => {
    const [header, , signature] = (await issuer.token({ sub: 'usr_other' })).split('.');
    const payload = (await issuer.token({ sub: 'usr_123' })).split('.')[1];
    for (const token of [
      `${header}.${payload}.${signature}`,
      await (await startIssuer()).token(goodClaims()),
      await signWithSecret(SECRET),
      new UnsecuredJWT(goodClaims()).encode(),
      'not.a.token',
    ]) {
      expectError(await readOwn(wallet, token), 401, 'unauthorized');
    }
  });
});

test('SSO_JWKS_URL stands in for discovery, and claims may be named by a URL or a path', async () => {
  const iss = `${issuer.url}/no-discovery-here/`;
  const wallet = await start({
    SSO_ISSUER: iss,
    SSO_JWKS_URL: issuer.jwksUrl,
    SSO_USER_CLAIM: 'https://example.com/user.id',
    SSO_ROLES_CLAIM: 'realm_access.roles',
  });
  const claims = { iss, sub: 'ignored', 'https://example.com/user.id': 'usr_123' };
  const listKeys = async (roles) =>
    wallet.withToken(await issuer.token({ ...claims, ...roles })).get('/admin/api/keys');

  expect((await readOwn(wallet, await issuer.token(claims))).body.credits).toBe(42);
  expect((await listKeys({ realm_access: { roles: ['wallet-admin'] } })).status).toBe(200);
  expectError(await listKeys({ roles: ['wallet-admin'] }), 403, 'role_required');
  await wallet.stop();
});

test('SSO_JWT_SECRET takes HS256 tokens of that secret, and no others', async () => {
  const wallet = await start({ SSO_JWT_SECRET: SECRET });
  expect((await readOwn(wallet, await signWithSecret(SECRET))).body.credits).toBe(42);
  for (const token of [
    await signWithSecret(`${SECRET}!`),
    await signWithSecret(SECRET, { aud: 'other' }),
    await issuer.token({ sub: 'usr_123' }),
  ]) {
    expectError(await readOwn(wallet, token), 401, 'unauthorized');
  }
  await wallet.stop();
});

test('while the issuer is down, tokens get 503 and keys work; it recovers without a restart', async () => {
  const token = await issuer.token({ sub: 'usr_123' });
  await issuer.stop();
  const wallet = await start();
  expectError(await readOwn(wallet, token), 503, 'sso_unavailable', { credits: 0 });
  expect(await wallet.balance('usr_123')).toBe(42);
  expect((await wallet.admin.get('/admin/api/keys')).status).toBe(200);

  await issuer.start();
  await eventually(async () => (await readOwn(wallet, token)).status === 200, { intervalMs: 250 });
});

test('keys that are known outlast an outage, whatever tokens come during it', async () => {
  const wallet = await start();
  const token = await issuer.token({ sub: 'usr_123' });
  expect((await readOwn(wallet, token)).status).toBe(200);
  await issuer.stop();
  const unknown = await (await startIssuer()).token(goodClaims());
  expectError(await readOwn(wallet, unknown), 503, 'sso_unavailable', { credits: 0 });
  expect((await readOwn(wallet, token)).status).toBe(200);
  await issuer.start();
});

test('with SSO off, no token is a user', async () => {
  const wallet = await startWallet({ database });
  expectError(await readOwn(wallet, await issuer.token({ sub: 'usr_123' })), 401, 'unauthorized');
});
