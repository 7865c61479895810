import {
  bodyOf,
  createCustomer,
  createProductKey,
  inParallel,
  runCommand,
  startWallet,
} from '../support';

const TAMPERINGS = {
  'a balance': 'UPDATE wallets SET balance_micros = balance_micros + 1 WHERE user_id = $1',
  'a held total': 'UPDATE wallets SET held_micros = 0 WHERE user_id = $1',
  'a wallet that is gone': 'DELETE FROM wallets WHERE user_id = $1',
  "an entry's amount":
    "UPDATE entries SET amount_micros = -1 WHERE user_id = $1 AND type = 'deduct'",
  "an entry's balance":
    'UPDATE entries SET balance_after_micros = 1 WHERE user_id = $1 AND sequence = 2',
  'an entry that is gone': "DELETE FROM entries WHERE user_id = $1 AND type = 'refund'",
  "a hold's amount": "UPDATE holds SET held_micros = 1 WHERE user_id = $1 AND status = 'open'",
  'a settled hold that is open again': "UPDATE holds SET status = 'open' WHERE user_id = $1",
  'a hold that is gone': "DELETE FROM holds WHERE user_id = $1 AND status = 'open'",
  "a grant's remainder":
    'UPDATE grants SET remaining_micros = remaining_micros + 1 WHERE user_id = $1',
  'a grant that is gone': 'DELETE FROM grants WHERE user_id = $1',
  'a refund of what is no charge':
    "UPDATE entries SET related_sequence = 1 WHERE user_id = $1 AND type = 'refund'",
  // The refund is the last entry, so the balance still equals the sum of the entries.
  'a refund above its charge': `
    WITH raised AS (UPDATE wallets SET balance_micros = balance_micros + 9000000 WHERE user_id = $1)
    UPDATE entries SET amount_micros = amount_micros + 9000000,
      balance_after_micros = balance_after_micros + 9000000
    WHERE user_id = $1 AND type = 'refund'`,
};

let wallet;
let caller;
beforeAll(async () => {
  wallet = await startWallet();
  ({ caller } = await createProductKey(wallet));
});

const verify = () => runCommand(['verify'], { DATABASE_URL: wallet.database.url });

/** A wallet with an open and a captured hold, a live grant and a partly refunded charge. */
async function busyCustomer() {
  const user = await createCustomer(wallet, 10, caller);
  await bodyOf(user.grant({ credits: 20, expires_at: '2999-01-01T00:00:00Z' }));
  await bodyOf(user.capture((await bodyOf(user.hold({ count: 2 }))).holdId, { count: 1 }));
  await bodyOf(user.hold({ count: 3 }));
  const { transactionId } = await bodyOf(user.deduct({ count: 4 }));
  await bodyOf(user.refund({ transaction_id: transactionId, credits: 1 }));
  return user;
}

test('sound books exit 0, even while they are being written', async () => {
  let isVerifying = true;
  const verified = verify().finally(() => (isVerifying = false));
  while (isVerifying) await busyCustomer();
  expect(await verified).toMatchObject({ code: 0 });
});

test.each([
  'UPDATE entries SET amount_micros = 0',
  'DELETE FROM entries',
  'TRUNCATE entries',
  'DELETE FROM audit_records',
])('the database itself refuses %s', (sql) =>
  expect(wallet.database.query(sql)).rejects.toThrow(/append-only/),
);

describe('tampered books', () => {
  const tampered = {};
  let sound;
  let result;
  beforeAll(async () => {
    const names = Object.keys(TAMPERINGS);
    const users = await inParallel(names.length, busyCustomer);
    sound = await busyCustomer();
    for (const [index, name] of names.entries()) {
      tampered[name] = users[index].id;
      expect(await wallet.database.tamper(TAMPERINGS[name], [tampered[name]])).toBeGreaterThan(0);
    }
    result = await verify();
  });

  test('exit 1, and name no sound wallet', () => {
    expect(result.code).toBe(1);
    expect(result.stdout + result.stderr).not.toContain(sound.id);
  });

  test.each(Object.keys(TAMPERINGS))('name the wallet for %s', (name) => {
    expect(result.stdout + result.stderr).toContain(tampered[name]);
  });
});
