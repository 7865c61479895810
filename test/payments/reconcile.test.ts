import { setTimeout as sleep } from 'node:timers/promises';
import {
  bodyOf,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  runCommand,
  startWallet,
  unique,
} from '../support';
import { deliver, startStripe, STRIPE_WORDS } from '../support/stripe';

const PATH = '/admin/api/reconcile';
const DAY_SECONDS = 86_400;

const daysAgo = (days: number) => Math.floor(Date.now() / 1000) - days * DAY_SECONDS;
const asTime = (seconds: number) => new Date(seconds * 1000).toISOString();

/** A Stripe account and a wallet of their own, since a run reads all of both. */
async function setUp(settings = {}) {
  const stripe = await startStripe();
  const env = { ...stripe.env, ...settings };
  const wallet = await startWallet({ env });
  return {
    stripe,
    wallet,
    env,
    reconcile: (body?) => bodyOf(wallet.admin.post(PATH, body)),
    lastRun: async () => (await bodyOf(wallet.admin.get(PATH))).run,
    reviews: async () =>
      (await bodyOf(wallet.admin.get('/admin/api/stripe-events?status=needs_review'))).items,
  };
}

test('finds lost payments, refunds and disputes on every page; a second run, nothing', async () => {
  const { stripe, wallet, reconcile, lastRun, reviews } = await setUp();
  expect(await lastRun()).toBeNull();
  const [many, refunded, disputed, unseen, old] = Array.from({ length: 5 }, () => unique());
  const first = stripe.pay(refunded, 100);
  const second = stripe.pay(disputed, 20);
  await deliver(wallet, first.event, second.event);
  stripe.refund(first.session, 3000);
  stripe.dispute(second.session);
  const third = stripe.pay(unseen, 50);
  const lateRefund = stripe.refund(third.session, 1000).event;
  for (let count = 0; count < 230; count++) stripe.pay(many, 10);
  stripe.pay(many, 10, { isDelayed: true });
  stripe.refund(stripe.pay(many, 10, { metadata: {} }).session, 100);
  stripe.pay(old, 10, { created: daysAgo(1) });
  const oldRefund = stripe.refund(stripe.pay(old, 10, { created: daysAgo(1) }).session, 100).refund;
  const unreadable = stripe.pay('', 10).session;

  const run = await reconcile({ reason: 'The endpoint was off' });
  expect(run).toMatchObject({
    status: 'succeeded',
    checked: { refunds: 4, disputes: 1, sessions: 236 },
    changed: 233,
    credits_added: 2340,
    credits_removed: 50,
    needs_review: 2,
  });
  expect(run.changes).toHaveLength(100);
  expect(run.changes).toContainEqual({
    session_id: third.session.id,
    user_id: unseen,
    credits: 40,
  });
  expect(await lastRun()).toEqual(run);
  expect((await reviews()).map(({ object_id }) => object_id)).toEqual([
    unreadable.id,
    oldRefund.id,
  ]);
  expect(
    await wallet.database.query('SELECT action, reason FROM audit_records WHERE subject = $1', [
      run.id,
    ]),
  ).toEqual([{ action: 'stripe.reconcile', reason: 'The endpoint was off' }]);

  await deliver(wallet, third.event, lateRefund);
  expect(await reconcile()).toMatchObject({ changed: 0, changes: [], needs_review: 0 });
  const balances = await Promise.all([many, refunded, disputed, unseen, old].map(wallet.balance));
  expect(balances).toEqual([2300, 70, 0, 40, 0]);
  await wallet.stop();
});

describe('with STRIPE_CREDIT_FROM a year back', () => {
  let stripe, wallet, env, reconcile, lastRun;
  beforeAll(async () => {
    const settings = { STRIPE_CREDIT_FROM: asTime(daysAgo(365)) };
    ({ stripe, wallet, env, reconcile, lastRun } = await setUp(settings));
  });
  afterEach(() => stripe.heal());

  test('since narrows a run, and never reaches before that time', async () => {
    const user = unique();
    stripe.pay(user, 10, { created: daysAgo(400) });
    stripe.pay(user, 20, { created: daysAgo(20) });
    stripe.pay(user, 40, { created: daysAgo(2) });
    expect((await reconcile({ since: asTime(daysAgo(3)) })).credits_added).toBe(40);
    expect((await reconcile({ since: asTime(daysAgo(500)) })).credits_added).toBe(20);
    expectInvalid(await wallet.admin.post(PATH, { since: 'yesterday' }), 'since');
  });

  test('an older session that its own event credited loses what was refunded', async () => {
    const user = unique();
    const { session, event } = stripe.pay(user, 50, { created: daysAgo(367) });
    stripe.refund(session, 2000, { created: daysAgo(366) });
    await deliver(wallet, event);
    await reconcile();
    expect(await wallet.balance(user)).toBe(30);
  });

  test('a wallet at its limit is kept for review, and does not hold back its page', async () => {
    const [full, other] = [unique(), unique()];
    await wallet.fund(full, 999_999_990);
    for (const user of [other, other, full, other]) stripe.pay(user, 10);
    expect(await reconcile()).toMatchObject({ changed: 3, needs_review: 1 });
    expect(await Promise.all([full, other].map(wallet.balance))).toEqual([999_999_990, 30]);
  });

  test('a damaged wallet is named and passed over, and gets its credits once mended', async () => {
    const [damaged, sound] = [unique(), unique()];
    const refunded = stripe.pay(damaged, 10);
    await deliver(wallet, refunded.event);
    const shift = (by: number) =>
      wallet.database.query(
        'UPDATE wallets SET last_sequence = last_sequence + $2 WHERE user_id = $1',
        [damaged, by],
      );
    await wallet.fund(damaged, 1);
    await shift(-1);
    stripe.refund(refunded.session, 500);
    for (const user of [sound, damaged, sound]) stripe.pay(user, 20);
    expect(await reconcile()).toMatchObject({
      status: 'succeeded',
      damaged_wallets: [damaged],
      needs_review: 2,
    });
    expect(await wallet.balance(sound)).toBe(40);
    await shift(1);
    expect((await reconcile()).damaged_wallets).toEqual([]);
    expect(await wallet.balance(damaged)).toBe(26);
  });

  test('events that arrive during a run credit nothing twice', async () => {
    const user = unique();
    const events = Array.from({ length: 30 }, () => stripe.pay(user, 10).event);
    const hold = stripe.holdNext('/sessions');
    const run = reconcile();
    await hold.reached;
    hold.release();
    await Promise.all([run, ...events.map((event) => deliver(wallet, event))]);
    expect(await wallet.balance(user)).toBe(300);
  });

  test('a run waits out Stripe’s rate limit', async () => {
    stripe.pay(unique(), 10);
    // Until it has been refused twice, since any other request could use up a count of failures.
    stripe.fail(429, { path: '/sessions' });
    stripe.requests.length = 0;
    const lists = () => stripe.requests.filter(({ path }) => path.endsWith('/sessions'));
    const run = reconcile();
    await eventually(() => expect(lists().length).toBeGreaterThanOrEqual(2));
    stripe.heal();
    expect((await run).credits_added).toBe(10);
    expect(lists()[2].atMs - lists()[0].atMs).toBeGreaterThan(1000);
  });

  test('a run that Stripe fails is a 502, keeps what it did, and frees the next', async () => {
    const user = unique();
    const { session, event } = stripe.pay(user, 30);
    await deliver(wallet, event);
    stripe.refund(session, 1000);
    stripe.pay(user, 15);
    stripe.fail(403, { path: '/sessions' });
    const answer = await wallet.admin.post(PATH);
    expectError(answer, 502, 'upstream_error');
    const run = await lastRun();
    expect(run).toMatchObject({ status: 'failed', failure: 'Stripe answered 403', changed: 1 });
    expect(JSON.stringify([answer, run]) + wallet.logs()).not.toContain(STRIPE_WORDS);
    stripe.heal();
    await reconcile();
    expect(await wallet.balance(user)).toBe(35);
  });

  test('the command says what it changed', async () => {
    const user = unique();
    const { session } = stripe.pay(user, 25);
    const command = () => runCommand(['reconcile'], { ...env, DATABASE_URL: wallet.database.url });
    const stdout = expect.stringContaining(`"${user}": +25 (${session.id})`);
    expect(await command()).toMatchObject({ code: 0, stdout });
    expect((await command()).stdout).toContain('No balance changed.');
    stripe.fail(401);
    expect(await command()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Stripe answered 401'),
    });
  });

  test('instances take turns, see each other’s progress, and outlive a killed run', async () => {
    const clock = await freezeClock(wallet.database);
    const doomed = await startWallet({ env, database: wallet.database });
    const user = unique();
    stripe.pay(user, 25);
    const hold = stripe.holdNext('/sessions');
    const cut = doomed.admin.post(PATH).catch(() => 'cut');
    await hold.reached;
    await eventually(async () => (await lastRun()).phase === 'sessions');
    await doomed.kill();
    expect(await cut).toBe('cut');

    const next = reconcile();
    // Time for a run that took no notice of the lease to begin.
    await sleep(500);
    expect((await lastRun()).status).toBe('running');
    await clock.advance(21);
    expect(await next).toMatchObject({ started_at: clock.in(0), credits_added: 25 });
  });
});

test('the schedule finds what changes long after it was created', async () => {
  const { stripe, wallet, reconcile, lastRun } = await setUp({
    STRIPE_CREDIT_FROM: asTime(daysAgo(365)),
  });
  const clock = await freezeClock(wallet.database);
  const users = Array.from({ length: 4 }, () => unique());
  const delayed = stripe.pay(users[0], 10, { isDelayed: true, created: daysAgo(14) }).session;
  const refunded = stripe.pay(users[1], 20, { created: daysAgo(200) }).session;
  const { refund } = stripe.refund(refunded, 2000, { created: daysAgo(30) });
  const disputed = stripe.pay(users[2], 30, { created: daysAgo(300) }).session;
  const { dispute } = stripe.dispute(disputed, { status: 'lost', created: daysAgo(250) });
  const foreign = stripe.pay('', 10, { metadata: {}, created: daysAgo(9) }).session;
  stripe.refund(foreign, 100, { created: daysAgo(5) });
  await reconcile();
  expect(await Promise.all(users.map(wallet.balance))).toEqual([0, 0, 0, 0]);

  stripe.endDelay(delayed, 'succeeded');
  stripe.updateRefund(refund, 'failed');
  stripe.updateDispute(dispute, 'won');
  stripe.pay(users[3], 40, { created: daysAgo(1) });
  stripe.requests.length = 0;
  await clock.advance(3601);
  await eventually(async () =>
    expect(await lastRun()).toMatchObject({ actor: 'schedule', status: 'succeeded' }),
  );
  expect(await Promise.all(users.map(wallet.balance))).toEqual([10, 20, 30, 40]);
  // It reads no old session again, and does not trace another product's refund twice.
  expect((await lastRun()).checked).toMatchObject({ sessions: 1, pending: 1 });
  expect(JSON.stringify(stripe.requests)).not.toContain(foreign.payment_intent);
});

test('the schedule asks after a few pending payments at a time, and backs off when it fails', async () => {
  const { stripe, wallet, reconcile, lastRun } = await setUp({
    STRIPE_CREDIT_FROM: asTime(daysAgo(365)),
  });
  const clock = await freezeClock(wallet.database);
  for (let count = 0; count < 20; count++) {
    stripe.pay(unique(), 10, { isDelayed: true, created: daysAgo(9) });
  }
  await reconcile();
  async function nextRun(seconds: number) {
    stripe.requests.length = 0;
    await clock.advance(seconds);
    await eventually(async () => (await lastRun()).finished_at === clock.in(0));
    return stripe.requests.map(({ path }) => path);
  }

  const paths = [...(await nextRun(3600)), ...(await nextRun(3600))];
  expect(paths).toHaveLength(10);
  expect(new Set(paths.filter((path) => path.includes('/cs_'))).size).toBe(4);

  stripe.fail(401);
  for (const seconds of [3600, 300, 600]) await nextRun(seconds);
  const [{ next_run_at }] = await wallet.database.query('SELECT next_run_at FROM reconciliation');
  expect(next_run_at.toISOString()).toBe(clock.in(1200));
});

test('a run waits longer for a list than a buyer waits for a session', async () => {
  const { stripe, wallet, reconcile } = await setUp();
  const [list, session] = [stripe.holdNext('/refunds'), stripe.holdNext('/sessions')];
  const run = reconcile();
  await list.reached;
  const order = {
    user_id: unique(),
    amountDollars: 10,
    product: 'blog',
    returnUrl: 'https://a.test',
  };
  expectError(await wallet.service.post('/io/wallet/topup-session', order), 502, 'upstream_error');
  for (const hold of [list, session]) hold.release();
  expect((await run).status).toBe('succeeded');
  const lists = stripe.requests.filter(({ path }) => path === '/v1/refunds');
  expect(lists).toHaveLength(1);
  await wallet.stop();
});
