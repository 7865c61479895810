import {
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  freezeClock,
  inParallel,
  runCommand,
  startWallet,
} from '../support';

test('on the real clock, with the sweeper off, a hold and a grant end on time', async () => {
  const wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '0' } });
  const user = await createCustomer(wallet, 10, (await createProductKey(wallet)).caller);
  const hold = await bodyOf(user.hold({ count: 6, ttl_seconds: 1 }));
  const grant = { credits: 3, expires_at: new Date(Date.now() + 3000).toISOString() };
  const first = await bodyOf(user.grant({ ...grant, idempotency_key: 'bonus' }));

  await eventually(async () => (await user.readHold(hold.holdId)).body.status === 'expired');
  expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(hold.expiresAt));
  await eventually(async () => (await user.balance()) === 10, { intervalMs: 200 });
  expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(grant.expires_at));
  expect(await bodyOf(user.grant({ ...grant, idempotency_key: 'bonus' }))).toEqual(first);
  expect((await user.deduct({ count: 11 })).body).toMatchObject({
    allowed: false,
    balanceBefore: 10,
  });
});

test('sweepers on two instances tidy each idle wallet once', async () => {
  const env = { WALLET_SWEEP_INTERVAL_MS: '100' };
  const wallet = await startWallet({ env });
  const { database } = wallet;
  await startWallet({ database, env });
  const clock = await freezeClock(database);
  const { caller } = await createProductKey(wallet);
  const users = await inParallel(20, async () => {
    const user = await createCustomer(wallet, 10, caller);
    await bodyOf(user.hold({ count: 6, ttl_seconds: 30 }));
    await bodyOf(user.grant({ credits: 3, expires_at: clock.in(60) }));
    return user;
  });

  await clock.advance(60);
  // Watched in the table, because a read through the API would do the tidying itself.
  const tidied = "SELECT FROM entries WHERE type IN ('hold_release', 'expiry')";
  await eventually(async () => expect(await database.query(tidied)).toHaveLength(40));
  for (const user of users) {
    expect((await user.entries()).slice(3)).toEqual([
      ['hold_release', 6],
      ['expiry', -3],
    ]);
  }
  expect((await runCommand(['verify'], { DATABASE_URL: database.url })).code).toBe(0);
});

test.each([
  ['a grant that is gone', 'DELETE FROM grants'],
  ['a hold that cannot be read', `UPDATE holds SET shares = '[["x", "y", "z"]]'`],
  ['a count of entries that is too low', 'UPDATE wallets SET last_sequence = 1'],
])('a wallet with %s is named and passed over, and fails alone', async (_name, damage) => {
  const wallet = await startWallet({ env: { WALLET_SWEEP_INTERVAL_MS: '100' } });
  const { database } = wallet;
  const clock = await freezeClock(database);
  const { caller } = await createProductKey(wallet);
  const [damaged, ...others] = await inParallel(4, async () => {
    const user = await createCustomer(wallet, 10, caller);
    await bodyOf(user.grant({ credits: 3, expires_at: clock.in(60) }));
    await bodyOf(user.hold({ ttl_seconds: 30 }));
    return user;
  });
  await database.query(`${damage} WHERE user_id = $1`, [damaged.id]);

  await clock.advance(60);
  const tidied = "SELECT DISTINCT user_id FROM entries WHERE type = 'expiry'";
  await eventually(async () => expect(await database.query(tidied)).toHaveLength(others.length));
  await eventually(() => expect(wallet.logs()).toContain(`"user_id":"${damaged.id}"`));
  expect((await wallet.admin.get('/metrics')).body).toMatch(/^wallet_ledger_damaged_wallets 1$/m);

  const items = [damaged, ...others].map(({ id }) => ({ user_id: id, feature: 'mail.send' }));
  const { results } = await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }));
  expect(results.map(({ allowed }) => allowed)).toEqual([false, true, true, true]);
});
