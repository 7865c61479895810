import {
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  inParallel,
  startPostgres,
  startProxy,
  startWallet,
} from '../support';

const TIMEOUT_MS = 1000;
/** Room for a busy machine, yet short of the default time-out of five seconds. */
const LATEST_ANSWER_MS = 4500;
/** The message that ends PostgreSQL's greeting. */
const READY_FOR_QUERY = 'Z\0\0\0\x05I';

let postgres;
let network;
let wallet;
let product;
beforeAll(async () => {
  postgres = await startPostgres();
  network = await startProxy(postgres.port);
  const database = await postgres.createDatabase();
  wallet = await startWallet({
    database,
    env: {
      DATABASE_URL: database.urlThrough(network.port),
      WALLET_LEDGER_TIMEOUT_MS: String(TIMEOUT_MS),
    },
  });
  product = await createProductKey(wallet);
});

const health = async (check) => (await wallet.anonymous.get(`/health/${check}`)).status;
const untilAnswered = (call) =>
  eventually(
    async () => {
      const answer = await call();
      expect(answer.status).toBe(200);
      return answer;
    },
    { intervalMs: 200 },
  );

test.each([
  ['stopped', () => postgres.stop(), () => postgres.start()],
  ['crashed', () => postgres.crash(), () => postgres.start()],
  ['hanging', () => network.goSilent(), () => network.heal()],
])(
  'with PostgreSQL %s, calls fail closed in time, and work again without a restart',
  async (_name, fail, recover) => {
    const user = await createCustomer(wallet, 100);
    const before = await user.deduct({ idempotency_key: 'before' });
    const charge = (index) => user.deduct({ idempotency_key: `during-${index}` });
    await fail();

    try {
      const startMs = Date.now();
      const [charges, hold, balance, page, ready] = await Promise.all([
        inParallel(20, charge),
        user.hold({ count: 1000 }),
        user.readBalance(),
        user.readPage(),
        health('ready'),
      ]);
      expect(Date.now() - startMs).toBeLessThan(LATEST_ANSWER_MS);
      for (const answer of [...charges, hold])
        expectError(answer, 503, 'ledger_unavailable', { allowed: false });
      expectError(balance, 503, 'ledger_unavailable', { credits: 0 });
      expectError(page, 503, 'ledger_unavailable', { items: [], nextCursor: null });
      expect([ready, await health('live')]).toEqual([503, 200]);
      expectError(await user.adjust({ credits: -1000 }), 503, 'ledger_unavailable');
      expectError(await user.via(product.caller).deduct(), 503, 'ledger_unavailable');
    } finally {
      await recover();
    }

    // Nothing that was refused runs late, and nothing that was answered is lost.
    expect((await untilAnswered(user.readBalance)).body.balance).toBe(99);
    const replay = await untilAnswered(() => user.deduct({ idempotency_key: 'before' }));
    expect(replay.body).toEqual(before.body);
    await inParallel(20, (index) => untilAnswered(() => charge(index)));
    expect(await user.balance()).toBe(79);
    await eventually(async () => (await health('ready')) === 200);
  },
);

test.each([undefined, 'once'])(
  "when a commit's reply is lost, the charge (key: %s) is made at most once",
  async (idempotency_key) => {
    const user = await createCustomer(wallet, 10);
    // By its user, since the background jobs commit too.
    network.dropReply(new RegExp(`${user.id}.*COMMIT\0`, 's'));
    expectError(await user.deduct({ idempotency_key }), 503, 'ledger_unavailable', {
      allowed: false,
    });
    if (idempotency_key) {
      const retry = await untilAnswered(() => user.deduct({ idempotency_key }));
      expect(retry.body).toMatchObject({ allowed: true, balanceBefore: 10, balanceAfter: 9 });
    }
    expect((await untilAnswered(user.readBalance)).body.balance).toBe(9);
  },
);

test('the wallet outlives connections that PostgreSQL ends in the packet that greets them', async () => {
  const user = await createCustomer(wallet, 10);
  const session = await wallet.database.connect();
  await session.query("ALTER ROLE CURRENT_USER SET idle_session_timeout = '20ms'");
  network.holdRepliesFrom(READY_FOR_QUERY);

  try {
    await session.query(`
      SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
      WHERE application_name = 'universal-wallet'`);
    for (const answer of await inParallel(20, () => user.deduct()))
      expectError(answer, 503, 'ledger_unavailable', { allowed: false });
    expect([await health('ready'), await health('live')]).toEqual([503, 200]);
  } finally {
    await session.query('ALTER ROLE CURRENT_USER RESET idle_session_timeout');
    await network.heal();
  }

  expect((await untilAnswered(user.readBalance)).body.balance).toBe(10);
});
