import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  expectInvalid,
  startWallet,
  unique,
} from '../support';
import { createRate, listedRate, ratePath, TIERED } from './models';

let wallet, feature;
beforeAll(async () => {
  wallet = await startWallet();
  feature = await createRate(wallet);
});

const put = (name, body) => wallet.admin.put(ratePath(name), body);
const post = (user, path, fields, caller = wallet.service) =>
  caller.post(`/io/wallet/${path}`, { user_id: user.id, ...fields });

describe('a rate with parts', () => {
  test('is listed only for a caller who gives a prefix, and is not in the table that 1.0.0 reads', async () => {
    const tiny = await createRate(wallet, { credits: 0.0000005 });
    const names = async (query) =>
      (await wallet.anonymous.get(`/io/wallet/rates${query}`)).body.rates.map(
        (rate) => rate.feature,
      );
    expect(await names('')).toEqual([ARTICLE, 'mail.send', tiny]);
    expect(await names('?prefix=')).toEqual(expect.arrayContaining([ARTICLE, feature]));
    expect(await names('?prefix=mail')).toEqual(['mail.send']);
    expect(await listedRate(wallet, feature)).toEqual({
      feature,
      label: feature,
      unit: 'unit',
      credits: 0,
      ...TIERED,
    });

    const oldTable = async () =>
      (await wallet.database.query('SELECT feature FROM rates ORDER BY 1')).map(
        (row) => row.feature,
      );
    expect(await oldTable()).toEqual([ARTICLE, 'mail.send']);
    await put(tiny, { credits: 0 });
    expect(await oldTable()).toContain(tiny);
    await put(tiny, TIERED);
    expect(await oldTable()).not.toContain(tiny);
  });

  test('becomes flat only with parts: null', async () => {
    const name = await createRate(wallet, { ...TIERED, credits: 0.01 });
    expect((await put(name, { label: 'New' })).body).toMatchObject({ credits: 0.01, ...TIERED });
    expect((await put(name, { credits: 0, unit: 'call' })).body).toMatchObject({
      credits: 0,
      ...TIERED,
    });
    expectInvalid(await put(name, { parts: null }), 'credits');
    expect((await put(name, { tiers: null })).body.tiers).toBeUndefined();
    const flat = { feature: name, label: 'New', unit: 'call', credits: 2 };
    expect((await put(name, { parts: null, credits: 2 })).body).toEqual(flat);
  });

  test.each([
    [1e-12, 1e-12],
    ['999.999999999999', 999.999999999999],
    [0.000001000005, 0.000001000005],
    [2.9999900000000002e-6, 0.00000299999],
    [3 * 1.1, 3.3],
  ])('takes the price %p as %p', async (given, kept) => {
    const name = await createRate(wallet, { credits: given, parts: { input: given } });
    expect(await listedRate(wallet, name)).toMatchObject({ credits: kept, parts: { input: kept } });
  });

  test('is refused, by the place of its fault, unless it is whole', async () => {
    const name = unique('test.feature');
    const parts = { input: 1, output: 2 };
    const tier = { above: 10, of: ['input'], parts };
    const many = (length, make) => Array.from({ length }, (_, index) => make(index));
    const cases = [
      ...[-1, null, 'free', 1e-13, '1000.000000000001', 1e9].map((input) => [
        'parts.input',
        { parts: { input } },
      ]),
      ...[{}, [1], 3, Object.fromEntries(many(17, (index) => [`p${index}`, 1]))].map((bad) => [
        'parts',
        { parts: bad },
      ]),
      ['parts.a b', { parts: { 'a b': 1 } }],
      ['tiers', { credits: 1, tiers: [tier] }],
      ['tiers', { parts, tiers: [tier, tier] }],
      ['tiers', { parts, tiers: many(9, (above) => ({ ...tier, above })) }],
      ['tiers.0', { parts, tiers: [null] }],
      ['tiers.0.above', { parts, tiers: [{ ...tier, above: 1.5 }] }],
      ['tiers.0.below', { parts, tiers: [{ ...tier, below: 1 }] }],
      ...[[], ['inptu'], ['input', 'input'], 'input'].map((of) => [
        'tiers.0.of',
        { parts, tiers: [{ ...tier, of }] },
      ]),
      ['tiers.0.parts.output', { parts, tiers: [{ ...tier, parts: { input: 1 } }] }],
      ['tiers.0.parts.other', { parts, tiers: [{ ...tier, parts: { ...parts, other: 1 } }] }],
    ];
    for (const [param, body] of cases) expectInvalid(await put(name, body), param);
    expect(await wallet.database.tablesThatMention(name)).toEqual([]);
  });
});

describe('a charge by usage', () => {
  test.each([
    [{ input: 1, cache_read: 3, output: 0 }, 0.000002],
    [{ input: 0, cache_read: 1, output: 0 }, 0.000001],
    [{ input: 150_000, cache_read: 50_000, output: 3000 }, 0.22375],
    [{ input: 150_001, cache_read: 50_000, output: 3000 }, 0.432503],
    [{ input: '200000', cache_read: 50_000, output: 3000 }, 0.5575],
  ])('of %j costs %p in a quote, a deduct, a batch and a hold', async (usage, cost) => {
    const user = await createCustomer(wallet, 10);
    const body = { user_id: user.id, feature, usage };
    expect((await post(user, 'quote', body)).body).toEqual({ allowed: true, required: cost });
    expect((await user.deduct(body)).body.deducted).toBe(cost);
    const batch = await wallet.service.post('/io/wallet/deduct/batch', { items: [body] });
    expect(batch.body.results[0].deducted).toBe(cost);
    expect((await user.hold(body)).body.held).toBe(cost);
  });

  test('names the part or field at fault, and is never cheaper for it', async () => {
    const user = await createCustomer(wallet, 10);
    const usage = { input: 10, output: 10 };
    const { holdId } = await bodyOf(user.hold({ feature, usage }));
    const badUsage = [
      ...[-1, null, 'many', true, [1], {}, 1e10].map((output) => [
        'usage.output',
        { input: 1, output },
      ]),
      ['usage.output', { input: 1 }],
      ['usage.ouput', { ...usage, ouput: 5 }],
      ['usage.constructor', { ...usage, constructor: 5 }],
      ['usage.__proto__', JSON.parse('{"input":1,"output":1,"__proto__":5}')],
      ['usage.$value', { $value: 5 }],
      ...[null, {}, [], 5, 'input'].map((bad) => ['usage', bad]),
    ];
    for (const [param, bad] of badUsage) {
      for (const path of ['deduct', 'quote', 'holds']) {
        expectInvalid(await post(user, path, { feature, usage: bad }), param, { allowed: false });
      }
      for (const path of ['capture', 'extend']) {
        expectInvalid(await post(user, `holds/${holdId}/${path}`, { usage: bad }), param);
      }
    }
    const keys = (length) =>
      Object.fromEntries(Array.from({ length }, (_, index) => [`k${index}`, '']));
    const badFields = [
      ['usage', { usage: undefined }],
      ['usage', { usage: { input: 0, output: '0' } }],
      ['usage', { feature: ARTICLE }],
      ['member', { member: '' }],
      ['description', { description: 'x'.repeat(201) }],
      ...['x', [], keys(21), { a: 'é'.repeat(1024) }, { '\0': '' }].map((metadata) => [
        'metadata',
        { metadata },
      ]),
      ...[1, null, '\0', '\ud800'].map((job) => ['metadata.job', { metadata: { job } }]),
    ];
    for (const [param, fields] of badFields)
      expectInvalid(await user.deduct({ feature, usage, ...fields }), param);
    expect(await user.entries()).toEqual([
      ['adjustment', 10],
      ['hold', -0.000113],
    ]);
  });

  test('takes __proto__ and constructor as names like any other', async () => {
    const names = (one, other) => JSON.parse(`{"__proto__":${one},"constructor":${other}}`);
    const name = await createRate(wallet, { parts: names(1, 2) });
    expect(JSON.stringify((await listedRate(wallet, name)).parts)).toBe(
      JSON.stringify(names(1, 2)),
    );
    const user = await createCustomer(wallet, 10);
    const charge = await user.deduct({
      feature: name,
      usage: names(3, 1),
      metadata: names('"a"', '"b"'),
    });
    expect(charge.body.deducted).toBe(5);
  });

  test('has usage and member in the meaning of its key, but not its remarks', async () => {
    const user = await createCustomer(wallet, 10);
    const request = {
      feature,
      usage: { input: 8, output: 1 },
      member: 'ada',
      idempotency_key: 'call-1',
    };
    const first = await bodyOf(user.deduct({ ...request, description: 'One' }));
    const same = {
      usage: { output: '1.0', cache_read: 0, input: 8 },
      description: 'Two',
      metadata: { try: '2' },
    };
    expect((await user.deduct({ ...request, ...same })).body).toEqual(first);
    for (const other of [{ usage: { input: 9, output: 1 } }, { member: 'bob' }, { member: null }]) {
      expectError(await user.deduct({ ...request, ...other }), 409, 'idempotency_mismatch');
    }
  });

  test('is extended and captured at the whole price of its hold', async () => {
    const name = await createRate(wallet);
    const user = await createCustomer(wallet, 10);
    const { holdId } = await bodyOf(
      user.hold({ feature: name, usage: { input: 1000, output: 100 } }),
    );
    await bodyOf(put(name, { parts: null, credits: 5 }));
    const extended = await post(user, `holds/${holdId}/extend`, {
      usage: { input: 1000, output: 1000 },
    });
    expect(extended.body.held).toBe(0.01125);
    const usage = { input: 200_000, cache_read: 50_000, output: 3000 };
    expect((await user.capture(holdId, { usage })).body.deducted).toBe(0.5575);
  });
});

test('a quote tells why a charge would be refused, needs only the read scope, and stores nothing', async () => {
  const { caller } = await createProductKey(wallet, { scopes: ['read'] });
  const quote = async (user, fields) =>
    post(user, 'quote', { feature: ARTICLE, idempotency_key: 'a', ...fields }, caller);
  const stranger = await createCustomer(wallet);
  expect((await quote(stranger)).body).toEqual({
    allowed: false,
    required: 1,
    reason: 'insufficient_balance',
  });
  expect(await wallet.database.tablesThatMention(stranger.id)).toEqual([]);

  const user = await createCustomer(wallet, 3);
  expect((await quote(user, { count: 3 })).body).toEqual({ allowed: true, required: 3 });
  expect((await user.deduct({ count: 2, idempotency_key: 'a' })).body.balanceAfter).toBe(1);
  expect((await quote(user, { count: 2 })).body).toMatchObject({ allowed: false, required: 2 });
  expectError(await quote(user, { feature: 'test.none' }), 400, 'unknown_feature', {
    allowed: false,
  });
  expectError(await quote(user, { feature: 'other.feature' }), 403, 'feature_not_allowed');
  await bodyOf(wallet.admin.post(`/admin/api/wallets/${user.id}/suspend`, { reason: 'Abuse' }));
  expect((await quote(user)).body).toEqual({
    allowed: false,
    required: 1,
    reason: 'wallet_suspended',
  });
});
