import fc from 'fast-check';
import { eventually } from '../../support';
import { aborted, gate, useRealWallet } from '../real-wallet';

const real = useRealWallet();

/** A user's job of at most 6, and the way to deliver one more copy of it. */
async function createJob(credits = 20, fields = {}) {
  const user = await real.userWith(credits);
  const request = { ...user.request, count: 6, idempotencyKey: 'job:81', ...fields };

  /** Resolves once the copy's work runs, or the copy was turned away. */
  async function deliver() {
    const [started, end] = [gate(), gate()];
    const ended = real.client
      .withHold(request, async (hold) => {
        started.open(hold);
        hold.setCount(await end.opened);
      })
      .catch(() => 'failed');
    const hold = await Promise.race([started.opened, ended.then(() => undefined)]);
    return {
      hold,
      ended,
      finish: (count) => (end.open(count), ended),
      fail: () => (hold && end.fail(new Error('The job broke')), ended),
    };
  }
  const paid = async () => (await user.charges()).map(({ credits }) => -credits);
  return { ...user, deliver, paid };
}

test.each([
  ['first', 0, 1],
  ['second', 1, 0],
])('the %s copy fails and releases, and the other still pays', async (_, failing, finishing) => {
  const job = await createJob();
  const copies = [await job.deliver(), await job.deliver()];
  await copies[failing].fail();
  expect(await copies[finishing].finish(2)).toMatchObject({
    replayed: finishing === 1,
    settlement: { status: 'captured', capture: { deducted: 2, replayed: false } },
  });
  expect([await job.paid(), await job.details(), real.errors]).toMatchObject([
    [2],
    { held: 0 },
    [],
  ]);
  expect((await (await job.deliver()).ended).error).toMatchObject({ code: 'hold_captured' });
});

test('a copy that fails after the other has paid gives nothing back', async () => {
  const job = await createJob();
  const [first, second] = [await job.deliver(), await job.deliver()];
  await first.finish(2);
  expect(await second.fail()).toBe('failed');
  expect([await job.balance(), real.errors]).toEqual([18, []]);
});

test.each([
  ['one hold', () => undefined],
  ['two holds, since the first expired', () => real.clock.advance(901)],
])('copies that both finish on %s pay once, and both name that charge', async (_, between) => {
  const job = await createJob();
  const first = await job.deliver();
  await between();
  const second = await job.deliver();
  const { capture } = (await first.finish(2)).settlement;
  expect((await second.finish(3)).settlement).toEqual({
    status: 'captured',
    capture: { ...capture, replayed: true },
  });
  expect(await job.details()).toMatchObject({ balance: 18, held: 0 });
  expect((await job.deliver()).hold).toBeUndefined();
});

test.each([
  [3, 2, { status: 'captured', capture: { deducted: 2 } }],
  [3, undefined, { status: 'capped', capture: { deducted: 3, unpaid: 3 } }],
  [3, 5, { status: 'capped', capture: { deducted: 3, unpaid: 2 } }],
])(
  'with only %i left after the release, work of %p pays what it can',
  async (left, count, settlement) => {
    const job = await createJob();
    const [first, second] = [await job.deliver(), await job.deliver()];
    await first.fail();
    await job.deduct({ count: 20 - left });
    expect(await second.finish(count)).toMatchObject({ settlement });
    expect((await job.details()).held).toBe(0);
  },
);

test('with nothing left after the release, the stored retry pays after a top-up, once', async () => {
  const job = await createJob();
  const [first, second] = [await job.deliver(), await job.deliver()];
  await first.fail();
  await job.deduct({ count: 20 });
  const retry = JSON.parse(JSON.stringify((await second.finish(2)).settlement.retry));
  await real.wallet.fund(job.id, 10);
  expect(await real.client.capture(retry)).toMatchObject({ deducted: 2, replayed: false });
  expect(await real.client.capture(retry)).toMatchObject({ deducted: 2, replayed: true });
  expect(await job.details()).toMatchObject({ balance: 8, held: 0 });
});

test('a copy that reserved more, and names no count, pays for that after a release', async () => {
  const job = await createJob();
  const [first, second] = [await job.deliver(), await job.deliver()];
  await second.hold.extend({ count: 9 });
  await second.hold.extend({ count: 7 });
  await first.fail();
  await second.finish(undefined);
  expect(await job.paid()).toEqual([9]);
});

test('a running copy reserves the credits again when the other releases them', async () => {
  const job = await createJob(20, { ttlSeconds: 6 });
  const [first, second] = [await job.deliver(), await job.deliver()];
  await second.fail();
  await eventually(async () => (await job.details()).held === 6);
  await first.fail();
  expect(await job.details()).toMatchObject({ balance: 20, held: 0 });
});

test('a running copy is told to stop when the other has paid', async () => {
  const job = await createJob(20, { ttlSeconds: 6 });
  const [first, second] = [await job.deliver(), await job.deliver()];
  await second.finish(2);
  expect((await aborted(first.hold.signal)).cause.error.code).toBe('hold_captured');
  await first.fail();
  expect(await job.balance()).toBe(18);
});

test('a late copy renews the hold that it found nearly over', async () => {
  const job = await createJob();
  const first = await job.deliver();
  await real.clock.advance(899);
  const second = await job.deliver();
  const expiry = async () => (await job.readHold(first.hold.holdId)).body.expiresAt;
  await eventually(async () => (await expiry()) === real.clock.in(900));
  await Promise.all([first.fail(), second.fail()]);
});

test('a key of the greatest length still pays once', async () => {
  const job = await createJob(20, { idempotencyKey: 'k'.repeat(255) });
  const copies = [await job.deliver(), await job.deliver()];
  await Promise.all(copies.map((copy, index) => copy.finish(index + 1)));
  expect(await job.paid()).toHaveLength(1);
});

test('however copies start, fail, finish and outlive holds, finished work pays once', async () => {
  const step = fc.record({
    action: fc.constantFrom('deliver', 'deliver', 'fail', 'finish', 'expire'),
    pick: fc.nat(),
    // A step that is not awaited races with those after it.
    isAwaited: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 4, maxLength: 10 }),
    async (steps) => {
      const job = await createJob(100);
      const running = [await job.deliver(), await job.deliver()];
      const endings = [];
      for (const { action, pick, isAwaited } of steps) {
        if (action === 'expire') await real.clock.advance(901);
        else if (action === 'deliver') running.push(await job.deliver());
        else if (running.length > 0) {
          const [copy] = running.splice(pick % running.length, 1);
          endings.push(copy[action](1 + (pick % 8)));
          if (isAwaited) await endings.at(-1);
        }
      }
      const results = await Promise.all([...endings, ...running.map((copy) => copy.finish(4))]);
      const charges = await job.charges();
      const settlements = results.flatMap((result) => result.settlement ?? []);
      expect(charges).toHaveLength(Math.min(settlements.length, 1));
      for (const settlement of settlements) {
        expect(settlement).toMatchObject({
          status: 'captured',
          capture: { transactionId: charges[0].id },
        });
      }
      expect((await job.details()).held).toBe(0);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 40, endOnFailure: true });
});
