import {
  ADMIN_TOKEN,
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  listOperations,
  SERVICE_KEY,
  startIssuer,
  startWallet,
} from '../support';

const NEXT_KEY = 'the-next-service-key-0123456789';
const NEXT_TOKEN = 'the-next-admin-token-0123456789';

let wallet;
let issuer;
beforeAll(async () => {
  issuer = await startIssuer();
  const rotating = {
    WALLET_SERVICE_KEY: `${NEXT_KEY},${SERVICE_KEY}`,
    WALLET_ADMIN_TOKEN: `${NEXT_TOKEN},${ADMIN_TOKEN}`,
  };
  wallet = await startWallet({ env: { ...issuer.env, ...rotating } });
});

describe('a walk over every route', () => {
  const PUBLIC = ['GET /io/wallet/rates', 'GET /health/live', 'GET /health/ready'];
  /** The webhook's credential is Stripe's signature, which has tests of its own. */
  const SIGNED = 'POST /io/wallet/webhook';
  const OWN_WALLET = ['balance', 'transactions', 'usage', 'caps', 'allowances', 'auto-topup'].map(
    (route) => `GET /io/wallet/${route}`,
  );

  const isForStaff = (name) => /^\w+ \/(admin\/api\/|metrics$)/.test(name);
  const routes = () =>
    listOperations(wallet.openapi).map(({ method, template }) => ({
      name: `${method} ${template}`,
      call: (caller) =>
        caller.call(method, template.replace(/\{\w+\}/g, 'x'), method === 'GET' ? undefined : {}),
    }));

  /** Expects each route that `selects` picks to answer with what `refusalOf` says for it. */
  async function expectRefusals(caller, selects, refusalOf) {
    const selected = routes().filter(({ name }) => selects(name));
    expect(selected.length).toBeGreaterThan(5);
    for (const { name, call } of selected) {
      const { status, body } = await call(caller);
      expect(`${name}: ${status} ${body.code}`).toBe(`${name}: ${refusalOf(name)}`);
    }
  }

  const isGuarded = (name) => !PUBLIC.includes(name) && name !== SIGNED;

  test('the public ones answer anyone', async () => {
    const open = routes().filter(({ name }) => PUBLIC.includes(name));
    expect(open).toHaveLength(PUBLIC.length);
    for (const { call } of open) await bodyOf(call(wallet.anonymous));
  });

  test('all the others are closed without a credential', () =>
    expectRefusals(wallet.anonymous, isGuarded, (name) =>
      isForStaff(name) || OWN_WALLET.includes(name)
        ? '401 unauthorized'
        : '403 invalid_service_key',
    ));

  test('a wrong key opens none', () =>
    expectRefusals(
      wallet.withKey(`${SERVICE_KEY}x`),
      (name) => isGuarded(name) && !isForStaff(name),
      () => '403 invalid_service_key',
    ));

  test('a wrong token opens no staff route', () =>
    expectRefusals(wallet.withToken(`${ADMIN_TOKEN}x`), isForStaff, () => '401 unauthorized'));

  test("neither a service key nor a user's token opens a staff route", async () => {
    const product = await createProductKey(wallet);
    const user = wallet.withToken(await issuer.token({ sub: 'usr_123', roles: ['admin'] }));
    for (const caller of [wallet.service, product.caller, user]) {
      await expectRefusals(caller, isForStaff, () => '403 role_required');
    }
  });

  test('a viewer can change nothing', async () => {
    const viewer = wallet.withToken(await issuer.token({ sub: 'vi', roles: ['wallet-viewer'] }));
    const isStaffWrite = (name) => isForStaff(name) && !name.startsWith('GET');
    await expectRefusals(viewer, isStaffWrite, () => '403 role_required');
  });

  test("no token, not even the admin's, can write as a product", async () => {
    const isProductWrite = (name) => isGuarded(name) && name.startsWith('POST /io/wallet');
    const user = wallet.withToken(await issuer.token({ sub: 'usr_123' }));
    for (const caller of [user, wallet.admin]) {
      await expectRefusals(caller, isProductWrite, () => '403 key_mode_mismatch');
    }
  });
});

test("a refusal carries its route's fail-closed value", async () => {
  const user = (await createCustomer(wallet, 5)).via(wallet.withKey('wrong'));
  const expectRefusal = (answer, value) => expectError(answer, 403, 'invalid_service_key', value);
  expectRefusal(await user.deduct(), { allowed: false });
  expectRefusal(await user.hold(), { allowed: false });
  expectRefusal(await user.capture('hold_1'), { allowed: false });
  expectRefusal(await user.readBalance(), { credits: 0 });
  expectRefusal(await user.readPage(), { items: [], nextCursor: null });
});

test.each([
  '',
  SERVICE_KEY.slice(0, -1),
  SERVICE_KEY.toUpperCase(),
  `${NEXT_KEY},${SERVICE_KEY}`,
  ADMIN_TOKEN,
])('%p is not a service key', async (key) => {
  const user = await createCustomer(wallet, 5, wallet.withKey(key));
  expectError(await user.deduct(), 403, 'invalid_service_key');
});

test('a service key is not an admin token', async () => {
  expectError(await wallet.withToken(SERVICE_KEY).get('/admin/api/keys'), 401, 'unauthorized');
});

test('when both a key and a token come, the key is judged', async () => {
  const read = (key, token) =>
    wallet.withKey(key).get('/io/wallet/balance?user_id=usr_123', undefined, {
      headers: { authorization: `Bearer ${token}` },
    });
  expectError(
    await read('wrong', await issuer.token({ sub: 'usr_123' })),
    403,
    'invalid_service_key',
  );
  expect((await read(SERVICE_KEY, 'wrong')).body.credits).toBe(42);
});

test('in a rotation the old and the new secrets work, until the old are dropped', async () => {
  const statuses = async (server) => [
    (await server.service.get('/io/wallet/balance?user_id=usr_123')).status,
    (await server.admin.get('/admin/api/keys')).status,
    (await server.withKey(NEXT_KEY).get('/io/wallet/balance?user_id=usr_123')).status,
    (await server.withToken(NEXT_TOKEN).get('/admin/api/keys')).status,
  ];
  expect(await statuses(wallet)).toEqual([200, 200, 200, 200]);

  const env = { WALLET_SERVICE_KEY: NEXT_KEY, WALLET_ADMIN_TOKEN: NEXT_TOKEN };
  const rotated = await startWallet({ database: wallet.database, env });
  expect(await statuses(rotated)).toEqual([403, 401, 200, 200]);
});
