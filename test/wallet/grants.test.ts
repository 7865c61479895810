import {
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  expectInvalid,
  freezeClock,
  startWallet,
  sumOfCredits,
} from '../support';

let wallet;
let clock;
let caller;
beforeAll(async () => {
  wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '0' } });
  clock = await freezeClock(wallet.database);
  ({ caller } = await createProductKey(wallet));
});

/** A user with lasting credits, and a grant for each `[credits, lifetime in seconds]`. */
async function granted(lastingCredits, ...grants) {
  const user = await createCustomer(wallet, lastingCredits, caller);
  for (const [credits, seconds] of grants) {
    await bodyOf(user.grant({ credits, expires_at: clock.in(seconds) }));
  }
  return user;
}

const expiringOf = async (user) => (await user.readBalance()).body.expiring;

test('a grant without an expiry opens a wallet, and lasts', async () => {
  const user = await granted(0);
  const answer = await bodyOf(user.grant({ credits: '2.5' }));
  const [entry] = await user.history();
  expect(answer).toEqual({ granted: 2.5, balanceAfter: 2.5, transactionId: entry.id });
  await clock.advance(400 * 86_400);
  expect((await user.readBalance()).body).toEqual({
    credits: 2,
    balance: 2.5,
    held: 0,
    expiring: [],
  });
});

test('credits that expire soonest are spent first, and lasting ones last', async () => {
  const user = await granted(10, [4, 200], [3, 100]);
  expect(await expiringOf(user)).toEqual([
    { credits: 3, expires_at: clock.in(100) },
    { credits: 4, expires_at: clock.in(200) },
  ]);
  await user.deduct({ count: 5 });
  expect(await expiringOf(user)).toEqual([{ credits: 2, expires_at: clock.in(200) }]);
  await clock.advance(200);
  expect(await user.balance()).toBe(10);
  expect((await user.entries()).slice(3)).toEqual([
    ['deduct', -5],
    ['expiry', -2],
  ]);
});

test('expired credits cannot be spent, with the sweeper off', async () => {
  const user = await granted(1, [5, 60]);
  await clock.advance(59.999);
  expect((await user.deduct({ count: 2 })).body.balanceAfter).toBe(4);
  await clock.advance(0.001);
  expect((await user.deduct({ count: 2 })).body).toEqual({
    allowed: false,
    balanceBefore: 1,
    required: 2,
    reason: 'insufficient_balance',
  });
  expect((await user.hold({ count: 2 })).status).toBe(402);
  expect(sumOfCredits(await user.history())).toBe(1);
});

test('a grant repeated with its key credits once, and still replays after it has expired', async () => {
  const user = await granted(0);
  const request = { credits: 5, idempotency_key: 'welcome', expires_at: clock.in(60) };
  const first = await bodyOf(user.grant(request));
  const replay = { status: 200, body: first, headers: { 'idempotent-replayed': 'true' } };
  expect(await user.grant(request)).toMatchObject(replay);

  const sameInstant = clock.in(60 + 7200).replace('Z', '+02:00');
  expect(await user.grant({ ...request, credits: '5.0', expires_at: sameInstant })).toMatchObject(
    replay,
  );
  expectError(
    await user.grant({ ...request, expires_at: clock.in(61) }),
    409,
    'idempotency_mismatch',
  );

  await clock.advance(60);
  expect(await user.grant(request)).toMatchObject(replay);
  expect(await user.entries()).toEqual([
    ['grant', 5],
    ['expiry', -5],
  ]);
});

test('released and refunded credits go back to the grant that they came from', async () => {
  const user = await granted(10, [3, 100]);
  const whole = [{ credits: 3, expires_at: clock.in(100) }];
  const { holdId } = await bodyOf(user.hold({ count: 5 }));
  expect(await expiringOf(user)).toEqual([]);
  await user.release(holdId);
  expect(await expiringOf(user)).toEqual(whole);

  const { transactionId } = await bodyOf(user.deduct({ count: 5 }));
  await user.refund({ transaction_id: transactionId });
  expect(await expiringOf(user)).toEqual(whole);
});

test('credits refunded into a grant that is over expire at once', async () => {
  const user = await granted(10, [3, 100]);
  const { transactionId } = await bodyOf(user.deduct({ count: 5 }));
  await clock.advance(100);
  const refund = await bodyOf(user.refund({ transaction_id: transactionId }));
  expect(refund).toMatchObject({ refunded: 5, balanceAfter: 10 });
  expect((await user.entries()).slice(-2)).toEqual([
    ['refund', 5],
    ['expiry', -3],
  ]);
});

test('credits released into a grant that is over expire at once', async () => {
  const user = await granted(0, [3, 100]);
  const { holdId } = await bodyOf(user.hold({ count: 3 }));
  await clock.advance(100);
  expect(await bodyOf(user.release(holdId))).toEqual({ released: 3, balanceAfter: 0 });
});

test('a capture is paid from the held credits, even when their grant has ended meanwhile', async () => {
  const user = await granted(1, [5, 100]);
  const { holdId } = await bodyOf(user.hold({ count: 5 }));
  await clock.advance(100);
  expect((await user.capture(holdId, { count: 3 })).body).toMatchObject({
    deducted: 3,
    balanceAfter: 1,
  });
  expect(sumOfCredits(await user.history())).toBe(1);
});

test('a capture spends a grant that came after the hold, before lasting credits', async () => {
  const user = await granted(10);
  const { holdId } = await bodyOf(user.hold({ count: 6 }));
  await bodyOf(user.grant({ credits: 5, expires_at: clock.in(100) }));
  await bodyOf(user.capture(holdId, { count: 2 }));
  await clock.advance(100);
  expect(await user.balance()).toBe(10);
});

test('a grant with a bad field is a 400 that names it, and changes nothing', async () => {
  const user = await granted(0);
  const badValues = {
    credits: [undefined, null, 0, -1, 0.0000001, 1e9, 'five'],
    reason: [undefined, '', 7, 'a\0b'],
    idempotency_key: [undefined, ''],
    expires_at: [
      clock.in(0),
      clock.in(-1),
      '2999-01-01T00:00:00',
      '2999-01-01',
      '2999-02-30T00:00:00Z',
      'soon',
      32e12,
    ],
  };
  for (const [field, values] of Object.entries(badValues)) {
    for (const value of values)
      expectInvalid(await user.grant({ credits: 1, [field]: value }), field);
  }
  expect(await user.history()).toEqual([]);
});

test('no credit takes a wallet past the largest amount, counting what is held', async () => {
  const user = await granted(999_999_999.999999);
  const { transactionId } = await bodyOf(user.deduct());
  await wallet.fund(user.id, 1);
  const { holdId } = await bodyOf(user.hold());

  expectError(await user.grant({ credits: 0.000001 }), 409, 'balance_limit_exceeded');
  expectError(await user.adjust({ credits: 0.000001 }), 409, 'balance_limit_exceeded');
  expectError(await user.refund({ transaction_id: transactionId }), 409, 'balance_limit_exceeded');
  expect((await user.release(holdId)).body.balanceAfter).toBe(999_999_999.999999);
});
