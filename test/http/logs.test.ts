import {
  ADMIN_TOKEN,
  createCustomer,
  createProductKey,
  customer,
  eventually,
  SERVICE_KEY,
  startIssuer,
  startWallet,
} from '../support';

let wallet;
let issuer;
beforeAll(async () => {
  issuer = await startIssuer();
  wallet = await startWallet({ env: { ...issuer.env, LOG_LEVEL: 'trace' } });
});

const lines = () =>
  wallet
    .logs()
    .split('\n')
    .filter((line) => line.startsWith('{'));

/** The log line that has an answer's request id and status. */
const lineOf = ({ headers, status }) =>
  eventually(() => {
    const own = lines().filter((line) => line.includes(headers['x-request-id']));
    return own.map((line) => JSON.parse(line)).find((line) => line.status === status) ?? false;
  });

test("a request's line has its id, route, status, code, idempotency key and the key's prefix", async () => {
  const { key, caller } = await createProductKey(wallet);
  const user = await createCustomer(wallet, 5, caller);
  const line = await lineOf(
    await user.deduct({ feature: 'blog.unpriced', idempotency_key: 'order-7' }),
  );

  const values = Object.values(line);
  expect(values).toEqual(
    expect.arrayContaining([
      expect.stringContaining('/io/wallet/deduct'),
      'unknown_feature',
      'order-7',
    ]),
  );
  expect(values.some((value) => String(value).length >= 6 && key.startsWith(value))).toBe(true);
});

test("a caller's text cannot start a line of its own", async () => {
  const key = 'x"}\u2028{"msg":"forged';
  const line = await lineOf(await customer(wallet, 'usr_123').deduct({ idempotency_key: key }));
  expect(Object.values(line)).toContain(key);
  await lineOf(
    await customer(wallet, 'usr_123').deduct({ idempotency_key: 'x\n{"msg":"forged"}' }),
  );
  expect(lines().map((text) => JSON.parse(text).msg)).not.toContain('forged');
});

test('the log never holds a key, a token, a password or an e-mail address', async () => {
  const address = 'ada.lovelace@example.com';
  const mistyped = 'a-mistyped-service-key-9c41e07d';
  const { key, caller } = await createProductKey(wallet);
  const token = await issuer.token({ sub: address, email: address, roles: ['wallet-admin'] });
  const user = customer(wallet, address, caller);
  await wallet.fund(address, 5);

  await user.deduct({ idempotency_key: `invoice:${address}` });
  await user.deduct(
    {},
    { headers: { 'idempotency-key': `invoice:${encodeURIComponent(address)}` } },
  );
  await user.deduct({ [address]: 1 });
  await user.deduct({ feature: address });
  await user.deduct({}, { raw: `{"user_id":"${address}" "${SERVICE_KEY}"}` });
  await user.readHold(address);
  await user.via(wallet.withKey(mistyped)).deduct();
  await user.via(wallet.withKey(address)).deduct();
  await user.via(wallet.withToken(token)).readPage();
  await wallet
    .withToken(token)
    .put('/admin/api/rates/test.logged', { credits: 1, label: address, unit: 'use' });
  await wallet.withToken(`${token}x`).get('/io/wallet/balance');
  await wallet.anonymous.get(`/nowhere/${address}/${SERVICE_KEY}?key=${key}`);
  // PostgreSQL quotes the whole row in its error.
  await wallet.database.query('ALTER TABLE entries ADD CHECK (amount_micros <> -2000000)');
  const failure = await user.deduct({ count: 2, idempotency_key: address });
  expect(failure.status).toBe(500);
  expect(failure.body.message).not.toMatch(/entries|constraint/);
  await lineOf(failure);

  const { password } = new URL(wallet.database.url);
  const secrets = [
    SERVICE_KEY,
    ADMIN_TOKEN,
    key,
    mistyped,
    token.split('.')[2],
    password,
    'lovelace',
  ];
  expect(secrets.filter((secret) => wallet.logs().includes(secret))).toEqual([]);
});
