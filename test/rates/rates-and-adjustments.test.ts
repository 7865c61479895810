import { setTimeout as sleep } from 'node:timers/promises';
import {
  bodyOf,
  createCustomer,
  expectError,
  expectInvalid,
  inParallel,
  startWallet,
  unique,
} from '../support';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const RATE = { credits: 2, label: 'An image', unit: 'image' };
const putRate = (feature, fields = {}) =>
  wallet.admin.put(`/admin/api/rates/${feature}`, { ...RATE, ...fields });
const listed = async (server, feature) =>
  (await server.anonymous.get('/io/wallet/rates')).body.rates.find(
    (rate) => rate.feature === feature,
  );
const auditOf = (answer) =>
  wallet.database.query('SELECT * FROM audit_records WHERE request_id = $1', [
    answer.headers['x-request-id'],
  ]);

describe('rates', () => {
  test('a change is in force on another instance within a second', async () => {
    const second = await startWallet({ database: wallet.database });
    const feature = unique('test.feature');
    const user = await createCustomer(wallet, 10, second.service);

    await bodyOf(putRate(feature));
    await sleep(1000);
    expect(await listed(second, feature)).toEqual({ feature, ...RATE });
    expect((await user.deduct({ feature })).body.deducted).toBe(2);

    await bodyOf(putRate(feature, { credits: '0.5' }));
    await sleep(1000);
    expect((await user.deduct({ feature })).body.deducted).toBe(0.5);

    await bodyOf(wallet.admin.delete(`/admin/api/rates/${feature}`));
    await sleep(1000);
    expectError(await user.deduct({ feature }), 400, 'unknown_feature');
    expect(await listed(second, feature)).toBeUndefined();
    await second.stop();
  });

  test('each change is audited, and stays in the history after the rate is gone', async () => {
    const feature = unique('test.feature');
    const path = `/admin/api/rates/${feature}`;
    const changes = [
      await putRate(feature),
      await putRate(feature, { credits: 3 }),
      await wallet.admin.delete(path),
    ];
    for (const change of changes)
      expect(await auditOf(change)).toMatchObject([{ subject: feature }]);

    expect((await wallet.admin.get(`${path}/history`)).body).toMatchObject({
      items: [
        { previous_credits: 3, credits: null },
        { previous_credits: 2, credits: 3 },
        { previous_credits: null, ...RATE, actor: 'admin-token' },
      ],
      nextCursor: null,
    });
    expectError(await wallet.admin.delete(path), 404, 'not_found');
  });

  test('a negative rate, or any other bad field, is a 400 and sets nothing', async () => {
    const feature = unique('test.feature');
    const badValues = {
      credits: [-1, '-0.000001', 1e-13, 1e9, null, undefined, 'free'],
      label: ['', 7, 'a\0b'],
      unit: ['', 7],
      price: [1],
    };
    for (const [field, values] of Object.entries(badValues)) {
      for (const value of values) expectInvalid(await putRate(feature, { [field]: value }), field);
    }
    expectInvalid(await putRate('a%00b'), 'feature');
    expect(await wallet.database.tablesThatMention(feature)).toEqual([]);
  });
});

describe('adjustments', () => {
  test('are signed, and a debit never ends below 0', async () => {
    const user = await createCustomer(wallet);
    const credit = await bodyOf(user.adjust({ credits: '7.25' }));
    expect(credit).toEqual({ balanceAfter: 7.25, transactionId: (await user.history())[0].id });

    const refused = await user.adjust({ credits: -7.250001 });
    expectError(refused, 402, 'insufficient_balance');
    expect(await auditOf(refused)).toEqual([]);
    expect((await user.adjust({ credits: -7.25 })).body.balanceAfter).toBe(0);
  });

  test('parallel copies make one entry and one audit record', async () => {
    const user = await createCustomer(wallet);
    const request = { credits: 5, reason: 'Goodwill', idempotency_key: 'ticket-1' };
    const answers = await inParallel(10, () => user.adjust(request));
    for (const { body } of answers) expect(body).toEqual({ ...answers[0].body, balanceAfter: 5 });

    const records = (await Promise.all(answers.map(auditOf))).flat();
    expect(records).toMatchObject([{ user_id: user.id, reason: 'Goodwill' }]);
    expectError(await user.adjust({ ...request, credits: 6 }), 409, 'idempotency_mismatch');
    expect(await user.entries()).toEqual([['adjustment', 5]]);
  });

  test('a bad field is a 400 that names it', async () => {
    const user = await createCustomer(wallet);
    const badValues = {
      credits: [undefined, null, 0, 0.0000001, 1e9, -1e9, 'five'],
      reason: [undefined, '', '  ', 7],
      idempotency_key: [undefined, ''],
    };
    for (const [field, values] of Object.entries(badValues)) {
      for (const value of values)
        expectInvalid(await user.adjust({ credits: 1, [field]: value }), field);
    }
    expectInvalid(
      await wallet.admin.post('/admin/api/wallets/%20ada/adjustments', {
        credits: 1,
        reason: 'Goodwill',
        idempotency_key: 'a',
      }),
      'user_id',
    );
    expect(await user.history()).toEqual([]);
  });
});

test('a change whose audit record cannot be written is not made', async () => {
  const user = await createCustomer(wallet, 1);
  const name = unique('test.feature');
  await wallet.database.query(
    'ALTER TABLE audit_records ADD CONSTRAINT broken CHECK (false) NOT VALID',
  );
  const answers = [
    await user.adjust({ credits: 5 }),
    await putRate(name),
    await wallet.admin.post('/admin/api/keys', {
      product: name,
      scopes: ['read'],
      features: ['blog.*'],
    }),
  ];
  await wallet.database.query('ALTER TABLE audit_records DROP CONSTRAINT broken');

  for (const answer of answers) expectError(answer, 500, 'internal_error');
  expect(await user.balance()).toBe(1);
  expect(await wallet.database.tablesThatMention(name)).toEqual([]);
});
