import { bodyOf, createCustomer, expectError, freezeClock, startWallet } from '../support';

let wallet, clock;
beforeAll(async () => {
  wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '0' } });
  clock = await freezeClock(wallet.database);
});

const DENIED = { allowed: false };

/** A user who had 10 credits, and now has 1 of them on hold for a minute. */
async function holding() {
  const user = await createCustomer(wallet, 10);
  const request = { ttl_seconds: 60, idempotency_key: 'job' };
  const hold = await bodyOf(user.hold(request));
  const extend = (fields) =>
    wallet.service.post(`/io/wallet/holds/${hold.holdId}/extend`, { user_id: user.id, ...fields });
  return { user, request, hold, holdId: hold.holdId, extend };
}

describe('a partial capture', () => {
  test('of work that used 10.5 takes the 10 that there are, once, and reports the rest', async () => {
    const { user, holdId } = await holding();
    expect((await user.capture(holdId, { count: 10.5 })).status).toBe(402);
    const request = { count: 10.5, partial: true };
    const first = await bodyOf(user.capture(holdId, request));
    expect(first).toMatchObject({ allowed: true, deducted: 10, unpaid: 0.5, balanceAfter: 0 });
    await wallet.fund(user.id, 5);
    expect(await bodyOf(user.capture(holdId, request))).toEqual(first);
    expect((await user.capture(holdId, { count: 2 })).body.capture).toEqual(first);
    expect(await user.balance()).toBe(5);
  });

  test('that would take nothing is refused, and can be made after a top-up', async () => {
    const { user, holdId } = await holding();
    await clock.advance(60);
    await bodyOf(user.deduct({ count: 10 }));
    expect((await user.capture(holdId, { partial: true })).status).toBe(402);
    await wallet.fund(user.id, 0.25);
    expect(await bodyOf(user.capture(holdId, { partial: true }))).toMatchObject({
      deducted: 0.25,
      unpaid: 0.75,
    });
  });
});

describe('an extension', () => {
  test('raises the total and the time, and never lowers either', async () => {
    const { user, request, hold, holdId, extend } = await holding();
    await clock.advance(50);
    const raised = { allowed: true, held: 4, balanceAfter: 6, expiresAt: clock.in(60) };
    expect(await bodyOf(extend({ count: 4, ttl_seconds: 60 }))).toEqual(raised);
    expect(await bodyOf(extend({ count: 4 }))).toEqual(raised);
    expect(await bodyOf(extend({ count: 2, ttl_seconds: 1 }))).toEqual(raised);
    expect(await bodyOf(user.hold(request))).toEqual(hold);

    await clock.advance(59);
    expect((await user.readBalance()).body).toMatchObject({ balance: 6, held: 4 });
    expect(await bodyOf(user.capture(holdId))).toMatchObject({ deducted: 4, balanceAfter: 6 });
  });

  test('ends seven days after the hold was made', async () => {
    const { extend } = await holding();
    const expiresAt = clock.in(604_800);
    await clock.advance(30);
    expect(await bodyOf(extend({ ttl_seconds: 604_800 }))).toMatchObject({ expiresAt });
  });

  test('that is refused leaves the hold as it was', async () => {
    const { user, hold, holdId, extend } = await holding();
    const short = { ...DENIED, balanceBefore: 9, required: 10 };
    expectError(await extend({ count: 11, ttl_seconds: 600 }), 402, 'insufficient_balance', short);
    await bodyOf(wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'Fraud' }));
    expectError(await extend({ ttl_seconds: 600 }), 403, 'wallet_suspended', DENIED);
    expect((await user.readHold(holdId)).body).toMatchObject({
      held: 1,
      expiresAt: hold.expiresAt,
    });
  });

  test('replays its first answer only while the hold is open', async () => {
    const { user, extend } = await holding();
    const request = { count: 2, ttl_seconds: 100, idempotency_key: 'more' };
    const first = await bodyOf(extend(request));
    await bodyOf(extend({ count: 3, ttl_seconds: 200 }));
    expect(await bodyOf(extend(request))).toEqual(first);
    await clock.advance(200);
    expectError(await extend(request), 409, 'hold_expired', DENIED);
    expect(await user.balance()).toBe(10);
  });
});

test('a batch names the items that were replays', async () => {
  const user = await createCustomer(wallet, 10);
  const item = (idempotency_key) => ({ user_id: user.id, feature: 'mail.send', idempotency_key });
  const { headers } = await wallet.service.post('/io/wallet/deduct/batch', {
    items: ['a', 'b', 'a', 'c', 'b'].map(item),
  });
  expect(headers['idempotent-replayed-items']).toBe('2,4');
});
