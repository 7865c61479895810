import {
  ARTICLE,
  bodyOf,
  createCustomer,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  startWallet,
  sumOfCredits,
  unique,
} from '../support';

let wallet;
let clock;
beforeAll(async () => {
  wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '0' } });
  clock = await freezeClock(wallet.database);
});

const DENIED = { allowed: false };

/** A user who had 10 credits, and now has 6 of them on hold. */
async function holding(fields = {}) {
  const user = await createCustomer(wallet, 10);
  const hold = await bodyOf(user.hold({ count: 6, ...fields }));
  return { user, hold, holdId: hold.holdId };
}

const statusOf = async (user, holdId) => (await user.readHold(holdId)).body.status;

test('balance 10, hold 6, capture 2: the balance is 8, and the history adds up to it', async () => {
  const { user, hold, holdId } = await holding();
  const expiresAt = clock.in(900);
  expect(hold).toEqual({
    allowed: true,
    holdId,
    held: 6,
    balanceBefore: 10,
    balanceAfter: 4,
    expiresAt,
  });
  expect((await user.readBalance()).body).toMatchObject({ credits: 4, balance: 4, held: 6 });
  expect((await user.readHold(holdId)).body).toEqual({
    holdId,
    status: 'open',
    feature: ARTICLE,
    held: 6,
    expiresAt,
  });

  const refusal = { ...DENIED, balanceBefore: 4, required: 6 };
  expectError(await user.hold({ count: 6 }), 402, 'insufficient_balance', refusal);

  const { body } = await user.capture(holdId, { count: 2 });
  const history = await user.history();
  expect(body).toEqual({
    allowed: true,
    deducted: 2,
    unpaid: 0,
    balanceAfter: 8,
    transactionId: history[0].id,
  });
  expect((await user.readBalance()).body).toMatchObject({ balance: 8, held: 0 });
  expect(await statusOf(user, holdId)).toBe('captured');
  expect(sumOfCredits(history)).toBe(8);
  expect(await user.entries()).toEqual([
    ['adjustment', 10],
    ['hold', -6],
    ['hold_release', 6],
    ['deduct', -2],
  ]);
});

test.each([
  { count: undefined, deducted: 6 },
  { count: 0, deducted: 0 },
  { count: '0.5', deducted: 0.5 },
  { count: 10, deducted: 10 },
])('capturing $count of a hold of 6 deducts $deducted', async ({ count, deducted }) => {
  const { user, holdId } = await holding();
  const { body } = await user.capture(holdId, { count });
  expect(body).toMatchObject({ allowed: true, deducted, balanceAfter: 10 - deducted });
});

test('a capture that the balance cannot cover is a 402, and the hold stays as it was', async () => {
  const { user, holdId } = await holding();
  expectError(
    await user.capture(holdId, { count: 10.000001 }),
    402,
    'insufficient_balance',
    DENIED,
  );
  expect(await user.entries()).toEqual([
    ['adjustment', 10],
    ['hold', -6],
  ]);
  expect((await user.capture(holdId)).body.balanceAfter).toBe(4);
});

test("a capture is priced at the hold's rate, even once the feature is gone", async () => {
  const feature = unique('test.feature');
  await wallet.setRate(feature, 1.5);
  const { user, holdId } = await holding({ feature });
  await wallet.setRate(feature, 100);
  await bodyOf(wallet.admin.delete(`/admin/api/rates/${feature}`));
  expect((await user.capture(holdId, { count: 2 })).body.deducted).toBe(3);
});

test('suspension refuses new holds and charges, but finished work is still paid for', async () => {
  const { user, holdId } = await holding();
  await bodyOf(wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'Fraud' }));
  expectError(await user.hold(), 403, 'wallet_suspended', DENIED);
  expectError(await user.deduct(), 403, 'wallet_suspended', DENIED);
  expect((await user.capture(holdId)).body).toMatchObject({ allowed: true, balanceAfter: 4 });
});

test('repeating a capture gives its first answer, with or without a key', async () => {
  const { user, holdId } = await holding();
  const first = await bodyOf(user.capture(holdId, { count: 2, idempotency_key: 'settle' }));
  await user.deduct();
  for (const idempotency_key of ['settle', 'another', undefined]) {
    expect(await bodyOf(user.capture(holdId, { count: '2.0', idempotency_key }))).toEqual(first);
  }
  const changed = { count: 3, idempotency_key: 'settle' };
  expectError(await user.capture(holdId, changed), 409, 'idempotency_mismatch', DENIED);
  expectError(await user.capture(holdId, { count: 3 }), 409, 'hold_captured', DENIED);
  expectError(await user.release(holdId), 409, 'hold_captured');
  expect(await user.balance()).toBe(7);
});

test('a release gives everything back once, and repeats its first answer', async () => {
  const { user, holdId } = await holding();
  const first = await bodyOf(user.release(holdId));
  expect(first).toEqual({ released: 6, balanceAfter: 10 });
  await user.deduct();
  expect(await bodyOf(user.release(holdId))).toEqual(first);
  expect(await bodyOf(user.release(holdId, { idempotency_key: 'undo' }))).toEqual(first);
  expectError(await user.capture(holdId), 409, 'hold_released', DENIED);
  expect(await statusOf(user, holdId)).toBe('released');
  expect(await user.balance()).toBe(9);
});

test('when a capture races a release on another instance, one wins and the other is a 409', async () => {
  const second = await startWallet({ database: wallet.database });
  await inParallel(20, async (index) => {
    const { user, holdId } = await holding();
    const [capturer, releaser] = index % 2 ? [wallet, second] : [second, wallet];
    const [capture, release] = await Promise.all([
      user.via(capturer.service).capture(holdId),
      user.via(releaser.service).release(holdId),
    ]);
    const captured = capture.status === 200;
    expect([capture.status, release.status].sort()).toEqual([200, 409]);
    expectError(captured ? release : capture, 409, captured ? 'hold_captured' : 'hold_released');
    expect((await user.readBalance()).body).toMatchObject({ balance: captured ? 4 : 10, held: 0 });
  });
  await second.stop();
});

test('a refused hold leaves nothing to capture, and its key unused', async () => {
  const user = await createCustomer(wallet, 5);
  const request = { count: 6, idempotency_key: 'job' };
  const refused = await user.hold(request);
  expect(refused.status).toBe(402);
  expect(refused.body).not.toHaveProperty('holdId');
  expect(await wallet.database.query('SELECT FROM holds WHERE user_id = $1', [user.id])).toEqual(
    [],
  );
  await wallet.fund(user.id, 1);
  expect((await user.hold(request)).body.balanceAfter).toBe(0);
});

test("a hold's key replays while it is open, and answers 409 once it is captured", async () => {
  const request = { count: 6, idempotency_key: 'job' };
  const { user, hold, holdId } = await holding(request);
  await clock.advance(1);
  const replay = await user.hold({ ...request, ttl_seconds: 900 });
  expect(replay).toMatchObject({ body: hold, headers: { 'idempotent-replayed': 'true' } });
  expectError(await user.hold({ ...request, ttl_seconds: 60 }), 409, 'idempotency_mismatch');
  await user.capture(holdId, { count: 1 });
  expectError(await user.hold(request), 409, 'hold_captured', DENIED);
});

test.each([
  ['release', (user, holdId) => user.release(holdId)],
  ['expiry', () => clock.advance(900)],
])("%s frees a hold's key, so the same request reserves again", async (_name, end) => {
  const request = { count: 6, idempotency_key: 'job' };
  const { user, holdId } = await holding(request);
  await end(user, holdId);
  const again = await user.hold(request);
  expect(again.body).toMatchObject({ allowed: true, balanceBefore: 10, balanceAfter: 4 });
  expect(again.body.holdId).not.toBe(holdId);
  expect(again.headers['idempotent-replayed']).toBeUndefined();

  // Ending the old hold once more must not free the key that the new one now has.
  await user.release(holdId);
  expect((await user.hold(request)).body).toEqual(again.body);
});

test('an abandoned hold gives its credits back at its time, with the sweeper off', async () => {
  const { user, holdId } = await holding({ ttl_seconds: 60 });
  await clock.advance(59.999);
  expect((await user.readBalance()).body).toMatchObject({ balance: 4, held: 6 });
  await clock.advance(0.001);
  expect(await statusOf(user, holdId)).toBe('expired');
  expect((await user.readBalance()).body).toMatchObject({ balance: 10, held: 0 });
  expect(await bodyOf(user.release(holdId))).toEqual({ released: 0, balanceAfter: 10 });
  expect(await user.entries()).toEqual([
    ['adjustment', 10],
    ['hold', -6],
    ['hold_release', 6],
  ]);
});

test('a capture after expiry is charged if the balance covers it', async () => {
  const { user, holdId } = await holding({ ttl_seconds: 1 });
  await clock.advance(1);
  await user.deduct({ count: 5 });
  expectError(await user.capture(holdId), 402, 'insufficient_balance', DENIED);
  expect(await statusOf(user, holdId)).toBe('expired');
  expect((await user.capture(holdId, { count: 5 })).body).toMatchObject({
    deducted: 5,
    balanceAfter: 0,
  });
  expect(await statusOf(user, holdId)).toBe('captured');
  expect(sumOfCredits(await user.history())).toBe(0);
});

test.each([
  ['ttl_seconds', [0, -1, 604_801, 1.5, 'soon', true]],
  ['count', [0, -1, null, 1e9 + 1]],
])('a hold with a bad %s is a 400, and changes nothing', async (field, values) => {
  const user = await createCustomer(wallet, 10);
  for (const value of values) expectInvalid(await user.hold({ [field]: value }), field, DENIED);
  expect(await user.history()).toHaveLength(1);
  expect((await user.hold({ ttl_seconds: 604_800 })).body.expiresAt).toBe(clock.in(604_800));
});

test('a capture with a bad count is a 400, and leaves the hold open', async () => {
  const { user, holdId } = await holding();
  for (const count of [-1, null, 'all', 1e9, 1e9 + 1]) {
    expectError(await user.capture(holdId, { count }), 400, 'invalid_request', {
      ...DENIED,
      param: 'count',
    });
  }
  expectInvalid(await user.capture(holdId, { cuont: 1 }), 'cuont', DENIED);
  expect(await statusOf(user, holdId)).toBe('open');
});
