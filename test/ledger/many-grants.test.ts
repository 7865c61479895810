import { Database } from '../../src/database/database';
import { LedgerService } from '../../src/ledger/ledger.service';
import { readFeed } from '../events/feed';
import { bodyOf, createCustomer, freezeClock, runCommand, startWallet } from '../support';

/** More than one page, one group and one lane's round take on. */
const COUNT = 6000;
const HOUR = 3600;

let wallet, clock;
beforeAll(async () => {
  wallet = await startWallet({
    env: { WALLET_SWEEP_INTERVAL_MS: '0', WALLET_LEDGER_TIMEOUT_MS: '60000' },
  });
  clock = await freezeClock(wallet.database);
});

/** A customer with 100 lasting credits, after `count` commands that skip HTTP. */
async function customerAfter(count, commandAt) {
  const user = await createCustomer(wallet, 100);
  const database = await Database.open({
    databaseUrl: wallet.database.url,
    ledgerTimeoutMs: 60_000,
  });
  const common = { userId: user.id, origin: { actor: 'test', requestId: null } };
  const commands = Array.from({ length: count }, (_, index) => ({
    ...common,
    ...commandAt(index),
  }));
  const outcomes = await new LedgerService(database).transaction((ledger) =>
    ledger.applyAll(commands),
  );
  await database.close();
  expect(outcomes.filter(({ accepted }) => !accepted)).toEqual([]);
  return user;
}

const grantFor = (seconds) => ({
  ...{ kind: 'grant', amountMicros: 1_000_000n, reason: 'A daily reward' },
  expiresAtMs: Date.parse(clock.in(seconds)),
});

test('a charge drains thousands of grants in their order, and its refunds return to them', async () => {
  // The newest grant expires first, a second before the next.
  const user = await customerAfter(COUNT, (index) => grantFor(COUNT - index));
  const { transactionId: transaction_id, balanceAfter } = await bodyOf(
    user.deduct({ count: 5500.5 }),
  );
  expect(balanceAfter).toBe(599.5);
  expect((await bodyOf(user.readBalance())).expiring[0]).toEqual({
    credits: 0.5,
    expires_at: clock.in(5501),
  });

  await bodyOf(user.refund({ transaction_id, credits: 2000 }));
  expect((await bodyOf(user.readBalance())).expiring[0]).toEqual({
    credits: 0.5,
    expires_at: clock.in(3501),
  });
  await clock.advance(1200);
  expect((await bodyOf(user.refund({ transaction_id }))).balanceAfter).toBe(100 + COUNT - 1200);
  await clock.advance(3000);
  expect(await user.balance()).toBe(100 + COUNT - 4200);
});

test('a hold on thousands of grants is captured from the first, and gives the others back', async () => {
  const user = await customerAfter(COUNT, (index) => grantFor(HOUR + index));
  const { holdId } = await bodyOf(user.hold({ count: COUNT + 50 }));
  await bodyOf(user.capture(holdId, { count: 2500 }));
  await clock.advance(HOUR + 2999);
  expect(await user.balance()).toBe(100 + COUNT - 3000);
});

test('thousands of grants that end at one moment each end once, before any charge', async () => {
  const user = await customerAfter(COUNT + 1, (index) => grantFor(index === 77 ? 2 * HOUR : HOUR));
  await clock.advance(HOUR);
  const [tooMuch, all] = await Promise.all(
    [102, 101].map((count) => bodyOf(user.deduct({ count }))),
  );
  expect([tooMuch.allowed, all.balanceBefore, all.balanceAfter]).toEqual([false, 101, 0]);
  const { items } = await readFeed(wallet, { type: 'grant.expired' });
  expect(items.filter(({ data }) => data.user_id === user.id)).toHaveLength(COUNT);
});

test('thousands of holds that lapse at one moment all come back', async () => {
  const work = {
    feature: 'mail.send',
    count: { units: 1n, scale: 0 },
    price: { unitPicos: 10n ** 10n },
  };
  const user = await customerAfter(COUNT, () => ({
    kind: 'reserve',
    ...work,
    lifetimeSeconds: 60,
  }));
  expect(await user.balance()).toBe(40);
  await clock.advance(60);
  expect(await bodyOf(user.readBalance())).toMatchObject({ balance: 100, held: 0 });
});

test('verify accepts all of the above', async () => {
  expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
    code: 0,
  });
});
