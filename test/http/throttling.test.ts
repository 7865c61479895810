import {
  ARTICLE,
  createCustomer,
  createProductKey,
  customer,
  eventually,
  expectError,
  inParallel,
  startIssuer,
  startProxy,
  startRedis,
  startWallet,
  unique,
} from '../support';

const LIMITS = { WALLET_READS_PER_MINUTE: '5', WALLET_WRITES_PER_MINUTE: '10' };

/** How many of `count` calls, made one after another, were let through. */
async function passing(count, call) {
  let passed = 0;
  for (let index = 0; index < count; index++) {
    const { status } = await call(index);
    expect([200, 429]).toContain(status);
    if (status === 200) passed++;
  }
  return passed;
}

function expectThrottled(answer, failClosedValue = {}) {
  expectError(answer, 429, 'rate_limited', failClosedValue);
  expect(answer.headers['retry-after']).toMatch(/^([1-9]|[1-5]\d|60)$/);
}

test('by default a caller may read one wallet 200 times a minute', async () => {
  const wallet = await startWallet({ env: { WALLET_READS_PER_MINUTE: undefined } });
  expect(await passing(205, customer(wallet, 'usr_123').readBalance)).toBe(200);
  await wallet.stop();
});

describe('one instance', () => {
  let wallet;
  let issuer;
  beforeAll(async () => {
    issuer = await startIssuer();
    wallet = await startWallet({ env: { ...LIMITS, ...issuer.env, TRUST_PROXY: '1' } });
  });
  afterAll(() => wallet.stop());

  test('reads are counted for each caller, route and user', async () => {
    const user = await createCustomer(wallet);
    expect(await passing(7, user.readBalance)).toBe(5);
    expectThrottled(await user.readBalance(), { credits: 0 });

    const self = user.via(wallet.withToken(await issuer.token({ sub: user.id })));
    const product = user.via((await createProductKey(wallet)).caller);
    const otherUser = await createCustomer(wallet);
    for (const read of [
      self.readBalance,
      product.readBalance,
      otherUser.readBalance,
      () => user.readPage(),
    ]) {
      expect(await passing(7, read)).toBe(5);
    }
  });

  test('writes are counted for each key, and a throttled one charges nothing', async () => {
    const user = await createCustomer(wallet, 100, (await createProductKey(wallet)).caller);
    expect(await passing(12, () => user.deduct())).toBe(10);
    expectThrottled(await user.hold(), { allowed: false });
    expect((await user.via(wallet.service).deduct()).body.balanceBefore).toBe(90);
  });

  test('each item of a batch counts as a write', async () => {
    const { caller } = await createProductKey(wallet);
    const user = await createCustomer(wallet, 100, caller);
    const batch = (size) =>
      caller.post('/io/wallet/deduct/batch', {
        items: Array(size).fill({ user_id: user.id, feature: ARTICLE }),
      });
    expect((await batch(8)).status).toBe(200);
    expectThrottled(await batch(3));
    expect(await user.balance()).toBe(92);
  });

  test('an address gets 600 requests without a valid credential, and loses nothing else', async () => {
    const from = (address) => ({ headers: { 'x-forwarded-for': address } });
    const read = (caller, path, address = '192.0.2.1') =>
      caller.get(path, undefined, from(address));
    const balance = `/io/wallet/balance?user_id=${unique()}`;

    for (const caller of [wallet.anonymous, wallet.withKey('wrong'), wallet.withToken('wrong')]) {
      const answers = await inParallel(200, () => read(caller, balance));
      expect(answers.filter(({ status }) => status !== 401 && status !== 403)).toEqual([]);
    }
    expectThrottled(await read(wallet.withKey('wrong'), balance), { credits: 0 });
    expectThrottled(await read(wallet.anonymous, '/io/wallet/rates'));

    const user = wallet.withToken(await issuer.token({ sub: unique() }));
    const unaffected = await Promise.all([
      read(wallet.service, balance),
      read(wallet.service, '/io/wallet/rates'),
      read(user, '/io/wallet/balance'),
      read(wallet.admin, '/admin/api/keys'),
      read(wallet.anonymous, '/health/live'),
      read(wallet.anonymous, '/health/ready'),
      read(wallet.anonymous, '/io/wallet/rates', '192.0.2.2'),
    ]);
    expect(unaffected.map(({ status }) => status)).toEqual(Array(7).fill(200));
  });
});

describe('two instances with Redis', () => {
  let redis;
  let network;
  let instances;
  beforeAll(async () => {
    redis = await startRedis();
    network = await startProxy(redis.port);
    const env = { ...LIMITS, REDIS_URL: `redis://127.0.0.1:${network.port}` };
    const first = await startWallet({ env });
    instances = [first, await startWallet({ database: first.database, env })];
  });

  /** How many reads of a new user's wallet the two instances allow between them. */
  function readsAllowed() {
    const id = unique();
    return passing(14, (index) => customer(instances[index % 2], id).readBalance());
  }
  const expectShared = () => eventually(async () => expect(await readsAllowed()).toBe(5));

  test('share their limits', expectShared);

  test('count alone while it is down, and share again when it is back', async () => {
    await redis.stop();
    expect(await readsAllowed()).toBe(10);
    expect((await customer(instances[0], 'usr_123').deduct()).body.allowed).toBe(true);
    expect((await instances[0].anonymous.get('/health/ready')).status).toBe(200);
    await redis.start();
    await expectShared();
  });

  test('count alone while it hangs', async () => {
    network.goSilent();
    expect(await readsAllowed()).toBe(10);
    await network.heal();
    await expectShared();
  });

  test('an instance starts without it', async () => {
    await redis.stop();
    const late = await startWallet({
      database: instances[0].database,
      env: { ...LIMITS, REDIS_URL: redis.url },
    });
    expect(await passing(7, customer(late, unique()).readBalance)).toBe(5);
  });
});
