import { bodyOf, createCustomer, expectError, expectInvalid, unique } from '../support';
import { act, api, importFile, read, readAllPages, startWithStaff } from './staff';

let wallet, hire, admin;

beforeAll(async () => {
  ({ wallet, hire } = await startWithStaff());
  admin = await hire('admin');
});

/** Expects that the request left exactly one record, in the admin's name. */
async function expectRecord(request, fields) {
  const { status, headers, body } = await request;
  expect(status).toBe(200);
  const { items } = await read(wallet, 'audit', { request_id: headers['x-request-id'] });
  expect(items).toMatchObject([{ actor: admin.actor, actor_name: 'Staff member', ...fields }]);
  if (body.transactionId) expect(items[0].subject).toBe(body.transactionId);
  return body;
}

describe('the audit log', () => {
  test('has who, what, why, before and after for each action on a wallet', async () => {
    const user = await createCustomer(wallet, 10);
    const charge = (await user.deduct({ count: 4 })).body.transactionId;
    for (const [route, fields, action, before, after] of [
      ['adjustments', { credits: -1 }, 'adjust', { balance: 6 }, { balance: 5, credits: -1 }],
      ['refunds', { transaction_id: charge }, 'refund', { balance: 5 }, { balance: 9, credits: 4 }],
      ['grants', { credits: 2 }, 'grant', { balance: 9 }, { balance: 11, credits: 2 }],
      ['suspend', {}, 'suspend', { suspended: false }, { suspended: true }],
      ['resume', {}, 'resume', { suspended: true }, { suspended: false }],
    ]) {
      expectInvalid(await act(admin, user.id, route, { ...fields, reason: undefined }), 'reason');
      await expectRecord(act(admin, user.id, route, fields), {
        action: `wallet.${action}`,
        user_id: user.id,
        reason: 'Ticket 7',
        before,
        after,
      });
    }
  });

  test('has each change to a rate or a key, but never the key', async () => {
    const rate = api('rates/test.audited');
    await expectRecord(admin.put(rate, { credits: 2, reason: 'New' }), {
      action: 'rate.set',
      subject: 'test.audited',
      reason: 'New',
      before: null,
      after: { credits: 2 },
    });
    await expectRecord(admin.delete(rate), {
      action: 'rate.delete',
      before: { credits: 2 },
      after: null,
    });
    const { id, key } = await expectRecord(
      admin.post(api('keys'), { product: 'blog', scopes: ['read'], features: ['blog.*'] }),
      { action: 'key.create' },
    );
    for (const verb of ['suspend', 'resume', 'revoke']) {
      await expectRecord(admin.post(api(`keys/${id}/${verb}`)), {
        action: `key.${verb}`,
        subject: id,
      });
    }
    expect(await wallet.database.tablesThatMention(key)).toEqual([]);
  });

  test('has an import', () =>
    expectRecord(importFile(admin, `user_id,credits\n${unique()},3\n${unique()},4`), {
      action: 'import.balances',
      before: { rows_done: 0 },
      after: { first_row: 2, last_row: 3, new_rows: 2, credits: 7, rows_done: 2, rows: 2 },
    }));

  test('has nothing for a refusal, or for a repeat that changes nothing', async () => {
    const user = await createCustomer(wallet, 1);
    expectError(
      await act(admin, user.id, 'adjustments', { credits: -2 }),
      402,
      'insufficient_balance',
    );
    await bodyOf(act(admin, user.id, 'resume'));
    expect((await read(wallet, 'audit', { user_id: user.id, actor: admin.actor })).items).toEqual(
      [],
    );
  });

  test('undoes an action whose record cannot be written', async () => {
    const user = await createCustomer(wallet, 10);
    const charge = (await user.deduct()).body.transactionId;
    const doomed = await hire('admin');
    await wallet.database.query(
      `ALTER TABLE audit_records ADD CHECK (actor <> '${doomed.actor}') NOT VALID`,
    );
    for (const request of [
      () => act(doomed, user.id, 'adjustments', { credits: 1 }),
      () => act(doomed, user.id, 'refunds', { transaction_id: charge }),
      () => act(doomed, user.id, 'grants', { credits: 1 }),
      () => act(doomed, user.id, 'suspend'),
      () => importFile(doomed, `user_id,credits\n${user.id},1`),
    ]) {
      expectError(await request(), 500, 'internal_error');
    }
    expect(await read(wallet, `wallets/${user.id}`)).toMatchObject({
      balance: 9,
      suspended: false,
    });
  });

  test.each([
    "UPDATE audit_records SET reason = 'Something else'",
    'DELETE FROM audit_records',
    'TRUNCATE audit_records',
  ])('refuses %s', (sql) => expect(wallet.database.query(sql)).rejects.toThrow('append-only'));

  test('is filtered by wallet, actor and action, and paged newest first', async () => {
    const [user, agent] = [await createCustomer(wallet, 9), await hire('support')];
    for (const credits of [1, 2, 3]) await act(agent, user.id, 'adjustments', { credits });
    await act(agent, user.id, 'suspend');
    const creditsIn = async (filter) =>
      (await readAllPages(wallet, 'audit', { limit: 2, ...filter })).map(
        ({ after }) => after.credits,
      );

    expect(await creditsIn({ user_id: user.id, action: '' })).toEqual([undefined, 3, 2, 1, 9]);
    expect(await creditsIn({ actor: agent.actor })).toEqual([undefined, 3, 2, 1]);
    expect(await creditsIn({ actor: agent.actor, action: 'wallet.adjust' })).toEqual([3, 2, 1]);
    expectError(await admin.get(api('audit', { cursor: 'x' })), 400, 'invalid_cursor');
  });
});

describe('suspension', () => {
  test('refuses new charges and holds, and nothing else', async () => {
    const user = await createCustomer(wallet, 20);
    const first = await user.deduct({ idempotency_key: 'first' });
    const [kept, dropped] = [(await user.hold()).body, (await user.hold()).body];
    await bodyOf(act(admin, user.id, 'suspend'));

    expectError(await user.deduct(), 403, 'wallet_suspended', { allowed: false });
    expectError(await user.hold(), 403, 'wallet_suspended', { allowed: false });
    expect((await user.deduct({ idempotency_key: 'first' })).body).toEqual(first.body);
    await bodyOf(user.capture(kept.holdId));
    await bodyOf(user.release(dropped.holdId));
    await bodyOf(user.refund({ transaction_id: first.body.transactionId }));
    await bodyOf(user.adjust({ credits: 1 }));
    expect(await user.balance()).toBe(20);

    await bodyOf(act(admin, user.id, 'resume'));
    expect((await user.deduct()).body).toMatchObject({ allowed: true, balanceAfter: 19 });
  });

  test('of a mistyped user id is a 404, and makes no wallet', async () => {
    const userId = unique();
    expectError(await act(admin, userId, 'suspend'), 404, 'not_found');
    expect(await wallet.database.tablesThatMention(userId)).toEqual([]);
  });
});
