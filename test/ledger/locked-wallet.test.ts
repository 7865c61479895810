import {
  createCustomer,
  eventually,
  expectError,
  inParallel,
  lockWallets,
  startWallet,
} from '../support';
import { IS_ON_CITUS } from '../support/citus';

const ACTIVITY = IS_ON_CITUS ? 'citus_stat_activity' : 'pg_stat_activity';

const untilWaiting = (database) =>
  eventually(async () => {
    const waiting = await database.query(
      `SELECT FROM ${ACTIVITY} WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    );
    return waiting.length > 0;
  });

describe('with time to wait', () => {
  let wallet;
  beforeAll(
    async () => (wallet = await startWallet({ env: { WALLET_LEDGER_TIMEOUT_MS: '40000' } })),
  );

  test('wallets locked elsewhere delay only their own commands', async () => {
    // More wallets than the server has connections.
    const locked = await inParallel(40, () => createCustomer(wallet, 5));
    const free = await createCustomer(wallet, 20);
    const unlock = await lockWallets(wallet.database, locked);

    let answered = 0;
    const waiting = locked.map((user) => user.deduct().finally(() => answered++));
    await untilWaiting(wallet.database);
    for (const { body } of await inParallel(20, () => free.deduct()))
      expect(body.allowed).toBe(true);
    expect(await locked[0].balance()).toBe(5);
    expect(answered).toBe(0);

    await unlock();
    for (const { body } of await Promise.all(waiting)) {
      expect(body).toMatchObject({ allowed: true, balanceBefore: 5 });
    }
  });

  test('a wallet that is unlocked does not wait for those that still are', async () => {
    const stuck = await inParallel(20, () => createCustomer(wallet, 5));
    const brief = await createCustomer(wallet, 5);
    const unlockStuck = await lockWallets(wallet.database, stuck);
    const unlockBrief = await lockWallets(wallet.database, [brief]);

    const waiting = stuck.map((user) => user.deduct());
    await untilWaiting(wallet.database);
    const charge = brief.deduct();
    await (await createCustomer(wallet, 1)).deduct();
    await unlockBrief();
    expect((await charge).body.allowed).toBe(true);

    await unlockStuck();
    for (const { body } of await Promise.all(waiting)) expect(body.allowed).toBe(true);
  });

  test('a command that the database rejects fails alone', async () => {
    const [broken, ...others] = await inParallel(20, () => createCustomer(wallet, 5));
    await wallet.database.query(
      `ALTER TABLE entries ADD CHECK (user_id <> '${broken.id}') NOT VALID`,
    );
    const charges = [...others.slice(0, 10), broken, ...others.slice(10)].map((user) =>
      user.deduct(),
    );
    const answers = await Promise.all(charges);

    expectError(answers.splice(10, 1)[0], 500, 'internal_error', { allowed: false });
    for (const { body } of answers) expect(body).toMatchObject({ allowed: true, balanceAfter: 4 });
    expect(await broken.balance()).toBe(5);
  });
});

test('a command past its deadline is a 503, and never runs late', async () => {
  const wallet = await startWallet({ env: { WALLET_LEDGER_TIMEOUT_MS: '1000' } });
  const user = await createCustomer(wallet, 5);
  const unlock = await lockWallets(wallet.database, [user]);
  for (const answer of await inParallel(3, () => user.deduct())) {
    expectError(answer, 503, 'ledger_unavailable', { allowed: false });
  }
  await unlock();
  expect((await user.deduct()).body).toMatchObject({ balanceBefore: 5, balanceAfter: 4 });
  expect(await user.history()).toHaveLength(2);
});
