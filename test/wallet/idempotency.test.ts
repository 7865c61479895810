import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  inParallel,
  startWallet,
  unique,
} from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const KEY = { idempotency_key: 'order-1' };

function expectReplay(answer, first) {
  expect(first.status).toBe(200);
  expect(first.headers['idempotent-replayed']).toBeUndefined();
  expect({ status: answer.status, body: answer.body }).toEqual({ status: 200, body: first.body });
  expect(answer.headers['idempotent-replayed']).toBe('true');
}

test('100 parallel copies of one key, over two instances, make one entry and 100 equal answers', async () => {
  const second = await startWallet({ database: wallet.database });
  const user = await createCustomer(wallet, 10);
  const answers = await inParallel(100, (index) =>
    user.via([wallet, second][index % 2].service).deduct(KEY),
  );

  const [first, ...copies] = answers.sort(
    (a, b) => +('idempotent-replayed' in a.headers) - +('idempotent-replayed' in b.headers),
  );
  for (const copy of copies) expectReplay(copy, first);
  expect(await user.entries()).toEqual([
    ['adjustment', 10],
    ['deduct', -1],
  ]);
});

test('a key that was denied works after funding', async () => {
  const user = await createCustomer(wallet, 0.5);
  expect((await user.deduct(KEY)).body.allowed).toBe(false);
  await wallet.fund(user.id, 1);
  const answer = await user.deduct(KEY);
  expect(answer.body).toMatchObject({ allowed: true, balanceAfter: 0.5 });
  expect(answer.headers['idempotent-replayed']).toBeUndefined();
});

test('a replay gives the first answer whatever has happened to the price, the feature or the wallet', async () => {
  const feature = unique('test.feature');
  await wallet.setRate(feature, 2);
  const user = await createCustomer(wallet, 10);
  const request = { ...KEY, feature, count: 2 };
  const first = await user.deduct(request);
  expect(first.body.deducted).toBe(4);

  const changes = [
    () => wallet.setRate(feature, 5),
    () => wallet.setRate(feature, 999_999_999),
    () => bodyOf(wallet.admin.delete(`/admin/api/rates/${feature}`)),
    () => bodyOf(user.adjust({ credits: -6 })),
    () => bodyOf(wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'Fraud' })),
  ];
  for (const change of changes) {
    await change();
    expectReplay(await user.deduct(request), first);
  }
  expect(await user.history()).toHaveLength(3);
});

test('a key outlives the process that was killed after answering', async () => {
  const doomed = await startWallet({ database: wallet.database });
  const user = await createCustomer(wallet, 10);
  const first = await user.via(doomed.service).deduct(KEY);
  await doomed.kill();
  expectReplay(await user.deduct(KEY), first);
});

test('requests are compared by meaning', async () => {
  const user = await createCustomer(wallet, 10);
  const first = await user.deduct(KEY);
  const header = { headers: { 'Idempotency-Key': KEY.idempotency_key } };
  const raw = `{ "count": 10e-1, "idempotency_key": "order-1", "feature": "${ARTICLE}", "user_id": "${user.id}" }`;

  expectReplay(await user.deduct({ ...KEY, count: 1 }), first);
  expectReplay(await user.deduct({ ...KEY, count: '1.000' }), first);
  expectReplay(await user.deduct({}, { raw }), first);
  expectReplay(await user.deduct({}, header), first);
  expectReplay(await user.deduct(KEY, header), first);
  expectReplay(await user.deduct({ idempotency_key: null }, header), first);
});

test('a key outside ASCII is the same key in the header and in the body', async () => {
  const user = await createCustomer(wallet, 10);
  const first = await user.deduct({ idempotency_key: 'café-☕' });
  const headers = { 'idempotency-key': Buffer.from('café-☕').toString('latin1') };
  expectReplay(await user.deduct({}, { headers }), first);
});

test('the same key with a different request is a 409, even at the same cost', async () => {
  const user = await createCustomer(wallet, 10);
  await user.deduct(KEY);
  for (const difference of [{ count: 2 }, { count: 1.0000001 }, { feature: 'mail.send' }]) {
    const answer = await user.deduct({ ...KEY, ...difference });
    expectError(answer, 409, 'idempotency_mismatch', { allowed: false });
  }
  expect(await user.balance()).toBe(9);
});

test('a key in the header that differs from the one in the body is a 400', async () => {
  const user = await createCustomer(wallet, 10);
  const answer = await user.deduct(KEY, { headers: { 'idempotency-key': 'order-2' } });
  expectError(answer, 400, 'invalid_request', { allowed: false, param: 'idempotency_key' });
  expect(await user.balance()).toBe(10);
});

test.each([undefined, null, ''])('a key of %p is absent, so each call pays', async (key) => {
  const user = await createCustomer(wallet, 10);
  await user.deduct({ idempotency_key: key });
  expect((await user.deduct({ idempotency_key: key })).body.balanceAfter).toBe(8);
});

test('a key belongs to one user and is case-sensitive', async () => {
  const [ada, bob] = await inParallel(2, () => createCustomer(wallet, 10));
  await ada.deduct(KEY);
  expect((await bob.deduct({ ...KEY, count: 2 })).body.balanceAfter).toBe(8);
  expect((await ada.deduct({ idempotency_key: 'ORDER-1' })).body.balanceAfter).toBe(8);
});

test('a key belongs to one operation', async () => {
  const { caller } = await createProductKey(wallet);
  const user = await createCustomer(wallet, 10, caller);
  await bodyOf(user.deduct(KEY));
  await bodyOf(user.hold({ ...KEY, count: 2 }));
  await bodyOf(user.grant({ ...KEY, credits: 4 }));
  await bodyOf(user.adjust({ ...KEY, credits: 8 }));
  expect(await user.balance()).toBe(19);
});

test('a key is the same whichever product sends it', async () => {
  const user = await createCustomer(wallet, 10);
  const first = await user.via((await createProductKey(wallet)).caller).deduct(KEY);
  expectReplay(await user.via((await createProductKey(wallet)).caller).deduct(KEY), first);
  expectReplay(await user.deduct(KEY), first);
});
