import {
  bodyOf,
  createCustomer,
  expectError,
  expectInvalid,
  inParallel,
  startWallet,
} from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const CHARGE = { count: 5, idempotency_key: 'job' };
const BY_KEY = { charge_idempotency_key: 'job' };

/** A user who had 10 credits, and was charged 5. */
async function charged() {
  const user = await createCustomer(wallet, 10);
  const charge = await bodyOf(user.deduct(CHARGE));
  return { user, charge, byId: { transaction_id: charge.transactionId } };
}

test('a charge is refunded in parts, by its id or its key, and never by more than it took', async () => {
  const { user, byId } = await charged();
  const part = await bodyOf(user.refund({ ...byId, credits: 1.5, reason: 'One page failed' }));
  const [entry] = await user.history();
  expect(part).toEqual({ refunded: 1.5, balanceAfter: 6.5, transactionId: entry.id });
  expect(entry).toMatchObject({ type: 'refund', credits: 1.5 });

  expectError(await user.refund({ ...byId, credits: 3.500001 }), 409, 'refund_exceeds_charge');
  expect(await bodyOf(user.refund(BY_KEY))).toMatchObject({ refunded: 3.5, balanceAfter: 10 });
  expectError(await user.refund(byId), 409, 'already_refunded');
  expectError(await user.refund(BY_KEY), 409, 'already_refunded');
  expect(await user.balance()).toBe(10);
});

test('of twenty parallel refunds of 1 on a charge of 5, over two instances, five pass', async () => {
  const second = await startWallet({ database: wallet.database });
  const { user, byId } = await charged();
  const answers = await inParallel(20, (index) =>
    user.via([wallet, second][index % 2].service).refund({ ...byId, credits: 1 }),
  );
  const statuses = answers.map(({ status }) => status).sort();
  expect(statuses).toEqual([...Array(5).fill(200), ...Array(15).fill(409)]);
  expect(await user.balance()).toBe(10);
});

test("after a full refund, the charge's old key charges again and does not replay", async () => {
  const { user, charge, byId } = await charged();
  await bodyOf(user.refund({ ...byId, credits: 4 }));
  expect(await bodyOf(user.deduct(CHARGE))).toEqual(charge);

  await bodyOf(user.refund(byId));
  const again = await user.deduct(CHARGE);
  expect(again.headers['idempotent-replayed']).toBeUndefined();
  expect(again.body.transactionId).not.toBe(charge.transactionId);
  expect(await user.balance()).toBe(5);
  expect(await bodyOf(user.deduct(CHARGE))).toEqual(again.body);
});

test('a retried refund replays, and does not reach a later charge under the same key', async () => {
  const { user } = await charged();
  const request = { ...BY_KEY, idempotency_key: 'job-failed' };
  const first = await bodyOf(user.refund(request));
  await user.deduct(CHARGE);

  const retry = await user.refund(request);
  expect(retry).toMatchObject({ body: first, headers: { 'idempotent-replayed': 'true' } });
  expect(await user.balance()).toBe(5);
  expectError(await user.refund({ ...request, credits: 1 }), 409, 'idempotency_mismatch');
  expect(await bodyOf(user.refund(BY_KEY))).toMatchObject({ refunded: 5, balanceAfter: 10 });
});

test('only deduct entries can be refunded, those of a capture included', async () => {
  const { user, byId } = await charged();
  await user.refund({ ...byId, credits: 1 });
  const { holdId } = await bodyOf(user.hold({ count: 3, idempotency_key: 'held' }));
  const capture = await bodyOf(user.capture(holdId, { count: 2 }));

  const others = (await user.history()).filter(({ type }) => type !== 'deduct');
  expect(others).toHaveLength(4);
  for (const { id } of others) {
    expect([400, 404]).toContain((await user.refund({ transaction_id: id })).status);
  }
  expectError(await user.refund({ charge_idempotency_key: 'held' }), 404, 'not_found');
  const refund = await bodyOf(user.refund({ transaction_id: capture.transactionId }));
  expect(refund).toMatchObject({ refunded: 2, balanceAfter: 6 });
});

test('refunding a capture does not reopen its hold', async () => {
  const user = await createCustomer(wallet, 10);
  const request = { count: 3, idempotency_key: 'job' };
  const { holdId } = await bodyOf(user.hold(request));
  const { transactionId } = await bodyOf(user.capture(holdId));
  await bodyOf(user.refund({ transaction_id: transactionId }));
  expectError(await user.hold(request), 409, 'hold_captured', { allowed: false });
  expect(await user.balance()).toBe(10);
});

test('a refund needs a key of its own, one charge and a good amount', async () => {
  const { user, byId } = await charged();
  for (const idempotency_key of [undefined, null, '']) {
    expectInvalid(await user.refund({ ...byId, idempotency_key }), 'idempotency_key');
  }
  for (const credits of [0, -1, null, 'all', 0.0000001, 1e9]) {
    expectInvalid(await user.refund({ ...byId, credits }), 'credits');
  }
  for (const names of [{}, { ...byId, ...BY_KEY }]) {
    const message = expect.stringMatching(/transaction_id.*charge_idempotency_key/);
    expectError(await user.refund(names), 400, 'invalid_request', { message });
  }
  expect(await user.balance()).toBe(5);
});
