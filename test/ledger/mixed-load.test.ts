import fc from 'fast-check';
import {
  createCustomer,
  createProductKey,
  freezeClock,
  inParallel,
  runCommand,
  startWallet,
  sumOfCredits,
} from '../support';

test('every kind of write, racing on few wallets over two instances, keeps exact books', async () => {
  const env = { WALLET_SWEEP_INTERVAL_MS: '50', WALLET_LEDGER_TIMEOUT_MS: '30000' };
  const wallet = await startWallet({ env });
  const { database } = wallet;
  const { key } = await createProductKey(wallet);
  const callers = [wallet, await startWallet({ database, env })].map((each) => each.withKey(key));
  const clock = await freezeClock(database);
  const users = await inParallel(3, () => createCustomer(wallet, 20));

  /** What the callers were told: the signed amount of each transaction. */
  const told = new Map();
  async function note(call, sign = 0) {
    const { status, body } = await call;
    expect([200, 402, 409]).toContain(status);
    const amount = body.deducted ?? body.refunded ?? body.granted;
    if (body.transactionId) told.set(body.transactionId, sign * amount);
    return body;
  }

  const jobs = {
    charge: (user) => note(user.deduct({ count: 1.5, idempotency_key: 'shared' }), -1),
    grant: (user) => note(user.grant({ credits: 3, expires_at: clock.in(40) }), 1),
    wait: () => clock.advance(1),
    async refund(user) {
      const { transactionId } = await note(user.deduct({ count: 2 }), -1);
      if (!transactionId) return;
      await inParallel(3, () =>
        note(user.refund({ transaction_id: transactionId, credits: 0.75 }), 1),
      );
    },
    async settle(user) {
      const { holdId } = await note(user.hold({ count: 2, ttl_seconds: 1 }));
      if (holdId)
        await Promise.all([
          note(user.capture(holdId, { count: 1 }), -1),
          note(user.release(holdId)),
        ]);
    },
    abandon: (user) => note(user.hold({ ttl_seconds: 2 })),
  };
  const plan = fc.sample(fc.tuple(fc.constantFrom(...Object.keys(jobs)), fc.nat(2)), {
    seed: 1,
    numRuns: 600,
  });
  await inParallel(24, async (worker) => {
    for (let next; (next = plan.pop());)
      await jobs[next[0]](users[next[1]].via(callers[worker % 2]));
  });

  await clock.advance(60);
  const booked = new Map();
  for (const user of users) {
    const history = await user.history();
    expect((await user.readBalance()).body).toMatchObject({
      balance: sumOfCredits(history),
      held: 0,
      expiring: [],
    });
    expect(history.filter((item) => item.balance_after < 0)).toEqual([]);
    for (const { id, type, credits } of history) {
      if (['deduct', 'refund', 'grant'].includes(type)) booked.set(id, credits);
    }
  }
  expect(told.size).toBeGreaterThan(200);
  expect(booked).toEqual(told);
  expect(await runCommand(['verify'], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
});
