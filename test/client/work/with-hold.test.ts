import { bodyOf, eventually } from '../../support';
import { aborted, useRealWallet } from '../real-wallet';

const real = useRealWallet();

describe('on a balance of 10 and a hold of 6, withHold', () => {
  test.each([
    [2, 'captured', 8, 0],
    [0, 'captured', 10, 0],
    [undefined, 'captured', 4, 0],
    [9, 'captured', 1, 0],
    [10.5, 'capped', 0, 0.5],
    [NaN, 'capped', 4, 0],
    [-1, 'capped', 4, 0],
  ])(
    'settles a count of %p as %s, leaving %i and %p unpaid',
    async (count, status, left, unpaid) => {
      const { request, balance, details } = await real.userWith(10);
      const result = await real.client.withHold({ ...request, count: 6 }, (hold) => {
        hold.setCount(count);
        return balance();
      });
      const capture = { deducted: 10 - left, unpaid };
      expect(result).toMatchObject({ value: 4, replayed: false, settlement: { status, capture } });
      expect(await details()).toMatchObject({ balance: left, held: 0 });
    },
  );

  test('does not run a second piece of work meanwhile', async () => {
    const request = { ...(await real.userWith(10)).request, count: 6 };
    const work = jest.fn();
    const { value } = await real.client.withHold(request, () =>
      real.client.withHold(request, work),
    );
    const reason = 'insufficient_balance';
    expect(value).toStrictEqual({ allowed: false, balanceBefore: 4, required: 6, reason });
    expect(work).not.toHaveBeenCalled();
  });

  test('releases when the work throws', async () => {
    const { request, balance } = await real.userWith(10);
    const thrown = new Error('The model is down');
    const result = real.client.withHold({ ...request, count: 6 }, () => Promise.reject(thrown));
    await expect(result).rejects.toBe(thrown);
    expect(await balance()).toBe(10);
  });

  test('lets the work reserve more, as far as the balance goes', async () => {
    const { request, balance } = await real.userWith(10);
    await real.client.withHold({ ...request, count: 6 }, async (hold) => {
      expect(await hold.extend({ count: 9 })).toMatchObject({ allowed: true, held: 9 });
      expect(await hold.extend({ count: 11 })).toMatchObject({ reason: 'insufficient_balance' });
      expect(hold.signal.aborted).toBe(false);
    });
    expect(await balance()).toBe(1);
  });

  test('keeps the hold through an outage, for the retry to settle', async () => {
    const { request, balance } = await real.userWith(10);
    const { settlement } = await real.client.withHold({ ...request, count: 6 }, (hold) => {
      hold.setCount(2);
      real.proxy.reset();
    });
    expect([settlement.status, await balance()]).toEqual(['unsettled', 4]);
    await real.proxy.heal();
    expect(await real.client.capture(settlement.retry)).toMatchObject({
      deducted: 2,
      balanceAfter: 8,
    });
  });

  test.each([
    [9, { status: 'capped', capture: { deducted: 1, unpaid: 5 } }],
    [10, { status: 'unsettled' }],
  ])('takes what is left if the hold expired and %i was spent', async (count, settlement) => {
    const { userId, request, balance } = await real.userWith(10);
    const result = await real.client.withHold({ ...request, count: 6 }, async () => {
      await real.clock.advance(901);
      await real.client.deduct({ ...request, count });
    });
    expect([result, await balance()]).toMatchObject([{ settlement }, 0]);
    if (settlement.status !== 'unsettled') return;
    await real.wallet.fund(userId, 7);
    expect((await real.client.capture(result.settlement.retry)).balanceAfter).toBe(1);
  });

  test('respects a release, where the job has no key and so no other copy', async () => {
    const { userId, request, balance } = await real.userWith(10);
    const { settlement } = await real.client.withHold(request, ({ holdId }) =>
      real.client.release({ userId, holdId }),
    );
    expect(settlement.error).toMatchObject({ code: 'hold_released', retryable: false });
    expect(await balance()).toBe(10);
  });
});

describe('work that outlives its hold', () => {
  const ttlSeconds = 6;

  test('keeps its credits reserved', async () => {
    const { userId, request, balance } = await real.userWith(10);
    const { settlement } = await real.client.withHold(
      { ...request, count: 6, ttlSeconds },
      async ({ holdId }) => {
        await real.clock.advance(5);
        const expiry = async () => (await real.direct.getHold({ userId, holdId })).expiresAt;
        await eventually(async () => (await expiry()) === real.clock.in(ttlSeconds));
        await real.clock.advance(5);
        expect((await real.client.deduct({ ...request, count: 5 })).allowed).toBe(false);
      },
    );
    expect([settlement.status, await balance()]).toEqual(['captured', 4]);
  });

  test.each([
    ['hold_expired', () => real.clock.advance(7)],
    [
      'wallet_suspended',
      (userId) =>
        bodyOf(real.wallet.admin.post(`/admin/api/wallets/${userId}/suspend`, { reason: 'Fraud' })),
    ],
  ])('is told of %s, and pays for what it did', async (code, befall) => {
    const { userId, request, balance } = await real.userWith(10);
    const { value } = await real.client.withHold(
      { ...request, count: 6, ttlSeconds },
      async (hold) => {
        await befall(userId);
        hold.setCount(2);
        return aborted(hold.signal);
      },
    );
    expect(value.cause).toMatchObject({ allowed: false, error: { code } });
    expect(await balance()).toBe(8);
  });
});
