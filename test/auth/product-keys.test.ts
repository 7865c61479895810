import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  bodyOf,
  createCustomer,
  createProductKey,
  eventually,
  expectError,
  expectInvalid,
  inParallel,
  startPostgres,
  startWallet,
  unique,
} from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const DENIED = { allowed: false };
const change = (id, action) => wallet.admin.post(`/admin/api/keys/${id}/${action}`);

test('a key is shown once, and stored only as a hash', async () => {
  const { id, key, product, caller } = await createProductKey(wallet, {
    scopes: ['charge'],
    features: ['blog.*'],
  });
  await bodyOf((await createCustomer(wallet, 1, caller)).deduct());

  const list = await bodyOf(wallet.admin.get('/admin/api/keys'));
  expect(list.items).toContainEqual(
    expect.objectContaining({ id, product, scopes: ['charge'], features: ['blog.*'] }),
  );
  const secretPart = key.slice(-16);
  expect(JSON.stringify(list)).not.toContain(secretPart);
  expect(await wallet.database.tablesThatMention(secretPart)).toEqual([]);
  expect(await wallet.database.tablesThatMention(product)).toContain('entries');
});

test('each entry keeps its product, who caused it and its request id', async () => {
  const { id, product, caller } = await createProductKey(wallet);
  const user = await createCustomer(wallet, 0, caller);
  const grant = await user.grant({ credits: 5 });
  const hold = await user.hold();
  const capture = await user.capture(hold.body.holdId);
  const refund = await user.refund({ transaction_id: capture.body.transactionId });
  const charge = await user.deduct();

  const entries = await wallet.database.query(
    'SELECT product, actor, request_id FROM entries WHERE user_id = $1 ORDER BY sequence',
    [user.id],
  );
  const causes = [grant, hold, capture, capture, refund, charge];
  expect(entries).toEqual(
    causes.map(({ headers }) => ({ product, actor: id, request_id: headers['x-request-id'] })),
  );
});

const CALLS_OF_SCOPE = {
  read: (user) => [user.readBalance(), user.readPage()],
  charge: (user, { holdId }) => [
    user.deduct(),
    user.hold(),
    user.capture(holdId),
    user.release(holdId),
  ],
  refund: (user, { transactionId }) => [user.refund({ transaction_id: transactionId })],
  grant: (user) => [user.grant({ credits: 1 })],
};

test.each(['read', 'charge', 'refund', 'grant', 'topup'])(
  'the scope %s opens only its own routes',
  async (scope) => {
    const { product, caller } = await createProductKey(wallet);
    const user = await createCustomer(wallet, 10, caller);
    const objects = { ...(await bodyOf(user.hold())), ...(await bodyOf(user.deduct())) };
    const narrow = await createProductKey(wallet, { product, scopes: [scope] });

    for (const [needed, calls] of Object.entries(CALLS_OF_SCOPE)) {
      for (const answer of await Promise.all(calls(user.via(narrow.caller), objects))) {
        // The capture and the release race, so one of them is a 409.
        if (needed === scope) expect([200, 409]).toContain(answer.status);
        else expectError(answer, 403, 'scope_not_enabled');
      }
    }
  },
);

test('WALLET_SERVICE_KEY reaches every product, but cannot grant', async () => {
  const user = await createCustomer(wallet, 10);
  const asProduct = user.via((await createProductKey(wallet)).caller);
  await bodyOf(user.capture((await bodyOf(asProduct.hold())).holdId));
  await bodyOf(user.refund({ transaction_id: (await bodyOf(asProduct.deduct())).transactionId }));
  expectError(await user.grant({ credits: 1 }), 403, 'scope_not_enabled');
  expect(await user.balance()).toBe(9);
});

test('features are whole keys or prefixes', async () => {
  const { caller } = await createProductKey(wallet, { features: ['shop.*', 'mail.send'] });
  const user = await createCustomer(wallet, 100, caller);
  for (const feature of ['shop.order', 'shop.order.rush', 'mail.send']) {
    await wallet.setRate(feature, 1);
    expect((await user.deduct({ feature })).body.allowed).toBe(true);
  }
  for (const feature of ['shop', 'shopping.list', 'my.shop.order', 'mail.send.bulk', 'mail_send']) {
    await wallet.setRate(feature, 1);
    expectError(await user.deduct({ feature }), 403, 'feature_not_allowed', DENIED);
    expectError(await user.hold({ feature }), 403, 'feature_not_allowed', DENIED);
  }
});

describe("another product's or user's hold or charge", () => {
  const anonymised = ({ status, body: { request_id, ...body } }) => ({ status, body });
  const reach = (user, { holdId, transactionId }) =>
    Promise.all([
      user.readHold(holdId),
      user.capture(holdId, { idempotency_key: 'settle' }),
      user.capture(holdId),
      user.release(holdId),
      user.refund({ transaction_id: transactionId }),
      user.refund({ charge_idempotency_key: 'job' }),
      user.refund({ transaction_id: transactionId, credits: 0.5, idempotency_key: 'undo again' }),
    ]);

  test.each(['open', 'settled'])(
    'is a 404 with the same body as one that does not exist (%s)',
    async (state) => {
      const [owner, stranger] = await inParallel(2, () => createProductKey(wallet));
      const user = await createCustomer(wallet, 10, owner.caller);
      const objects = {
        ...(await bodyOf(user.hold())),
        ...(await bodyOf(user.deduct({ idempotency_key: 'job' }))),
      };
      if (state === 'settled') {
        await bodyOf(user.capture(objects.holdId, { idempotency_key: 'settle' }));
        await bodyOf(
          user.refund({
            transaction_id: objects.transactionId,
            credits: 0.5,
            idempotency_key: 'undo',
          }),
        );
      }
      const before = await user.history();

      const nobody = await createCustomer(wallet, 10, owner.caller);
      const missing = await reach(nobody, { holdId: 'hold_missing', transactionId: 'txn_missing' });
      for (const answer of missing) expectError(answer, 404, 'not_found');
      for (const outsider of [user.via(stranger.caller), nobody]) {
        expect((await reach(outsider, objects)).map(anonymised)).toEqual(missing.map(anonymised));
      }
      expect((await user.via(stranger.caller).readPage()).body.items).toEqual(before);
    },
  );
});

test('suspending, resuming and revoking hold on a second instance within a second', async () => {
  const second = await startWallet({ database: wallet.database });
  const { id, key } = await createProductKey(wallet);
  const user = await createCustomer(wallet, 100, second.withKey(key));
  const chargeAfter = async (action) => {
    await bodyOf(change(id, action));
    await sleep(1000);
    return user.deduct();
  };

  await sleep(1000);
  expect((await user.deduct()).body.allowed).toBe(true);
  expectError(await chargeAfter('suspend'), 403, 'key_suspended', DENIED);
  expect((await chargeAfter('resume')).body.allowed).toBe(true);
  expectError(await chargeAfter('revoke'), 403, 'invalid_service_key', DENIED);

  await change(id, 'resume');
  expectError(await user.via(wallet.withKey(key)).deduct(), 403, 'invalid_service_key');
  const audit = await bodyOf(wallet.admin.get('/admin/api/audit'));
  const actions = audit.items
    .filter((record) => JSON.stringify(record).includes(id))
    .map((record) => record.action);
  expect(actions.reverse()).toEqual(['key.create', 'key.suspend', 'key.resume', 'key.revoke']);
});

test('a key with a bad field is a 400 that names it, and is not made', async () => {
  const good = { product: unique('product'), scopes: ['read'], features: ['blog.*'] };
  const badValues = {
    product: [undefined, '', 7],
    scopes: [undefined, [], 'read', ['admin'], ['read', 7]],
    features: ['blog.*', [7], [''], ['*.generate'], ['a\0b']],
  };
  for (const [field, values] of Object.entries(badValues)) {
    for (const value of values) {
      expectInvalid(await wallet.admin.post('/admin/api/keys', { ...good, [field]: value }), field);
    }
  }
  expect(await wallet.database.tablesThatMention(good.product)).toEqual([]);
  expectError(await change('key_missing', 'revoke'), 404, 'not_found');
});

test('checking keys, real or made up, does not reach the database one by one', async () => {
  const postgres = await startPostgres({ log_statement: 'all' });
  const own = await startWallet({ database: await postgres.createDatabase() });
  const { key, caller } = await createProductKey(own);
  const user = await createCustomer(own, 300, caller);
  const keyLookups = () => postgres.logs().match(/FROM "?product_keys/gi)?.length ?? 0;
  await eventually(() => keyLookups() > 0);

  const [lookupsBefore, startMs] = [keyLookups(), Date.now()];
  for (let round = 0; round < 200; round++) {
    const madeUp = own.withKey(key.slice(0, -12) + randomBytes(6).toString('hex'));
    expect((await user.via(madeUp).deduct()).status).toBe(403);
    expect((await user.deduct()).status).toBe(200);
  }
  // Keys are refreshed a few times a second, however many requests come.
  expect(keyLookups() - lookupsBefore).toBeLessThan(10 + (Date.now() - startMs) / 100);
});
