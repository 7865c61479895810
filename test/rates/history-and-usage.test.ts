import { parse } from 'csv-parse/sync';
import {
  ARTICLE,
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  expectInvalid,
  freezeClock,
  startIssuer,
  startWallet,
} from '../support';
import { createRate } from './models';

const HOUR = 3600;

let wallet, issuer, clock, chat, shop, user, model;
beforeAll(async () => {
  issuer = await startIssuer();
  wallet = await startWallet({ env: issuer.env });
  // Paris goes over to summer time on the 31st.
  clock = await freezeClock(wallet.database, Date.parse('2030-03-30T22:30:00Z'));
  [chat, shop] = [await createProductKey(wallet), await createProductKey(wallet)];
  model = await createRate(wallet, { parts: { input: 0.001, output: 0.01 } });
  user = await createCustomer(wallet, 100);

  const refunded = await bodyOf(user.deduct({ count: 4, member: 'ada' }));
  await clock.advance(HOUR);
  const remarks = { description: '=Chat about cats', metadata: { thread: 't1;=1' } };
  await bodyOf(
    user
      .via(chat.caller)
      .deduct({ feature: model, usage: { input: 1000, output: 50 }, member: 'bob', ...remarks }),
  );
  await clock.advance(22.5 * HOUR);
  const { holdId } = await bodyOf(user.hold({ count: 9, member: 'ada', description: 'A series' }));
  await bodyOf(user.capture(holdId, { count: 2 }));
  await bodyOf(user.deduct({ count: 0.25 }));
  await bodyOf(user.hold({ ttl_seconds: 604_800 }));
  await clock.advance(48 * HOUR);
  await bodyOf(user.refund({ transaction_id: refunded.transactionId, credits: 1 }));
});

const read = (path, query, caller = wallet.service) =>
  caller.get(`/io/wallet/${path}?${new URLSearchParams({ user_id: user.id, ...query })}`);
const asStaff = (path, query) =>
  wallet.admin.get(`/admin/api/wallets/${user.id}/${path}?${new URLSearchParams(query)}`);
const signedIn = async (sub) => wallet.withToken(await issuer.token({ sub }));

describe('history', () => {
  test('says what a charge was for, and shows metadata only to those whose it is', async () => {
    const chargeFor = async (caller) =>
      (await bodyOf(read('transactions', { member: 'bob' }, caller))).items[0];
    const metadata = { thread: 't1;=1' };
    const charge = {
      count: 1,
      usage: { input: 1000, output: 50 },
      member: 'bob',
      description: '=Chat about cats',
      unpaid: null,
    };
    expect(await chargeFor(wallet.service)).toMatchObject({ ...charge, metadata });
    expect(await chargeFor(chat.caller)).toMatchObject({ ...charge, metadata });
    expect((await bodyOf(asStaff('transactions', { member: 'bob' }))).items).toMatchObject([
      { ...charge, metadata },
    ]);
    expect(await chargeFor(shop.caller)).toMatchObject({ ...charge, metadata: null });
    expect(await chargeFor(await signedIn(user.id))).toMatchObject({ ...charge, metadata: null });
    expect((await user.history()).at(-1)).toMatchObject({
      count: null,
      usage: null,
      member: null,
      description: null,
      metadata: null,
    });
  });

  test.each([
    [{ member: 'ada' }, [1, -2, 9, -9, -4]],
    [{ member: 'ada', type: 'deduct' }, [-2, -4]],
    [{ feature: ARTICLE, to: '2030-03-30' }, [-4]],
    [{ from: '2030-03-30T23:30:00Z', to: '2030-03-31T22:00:00Z' }, [-1.5]],
    [{ from: '2030-03-30T23:30:00.001Z', to: '2030-03-31', type: 'hold,refund' }, [-1, -9]],
    [{ from: '2030-04-01' }, [1]],
    [{ from: '2031-01-01' }, []],
    [{ to: '2029-01-01' }, []],
  ])('filters by %j, over pages', async (filter, credits) => {
    for (const list of [read, asStaff]) {
      const found = [];
      let cursor = '';
      do {
        const page = await bodyOf(list('transactions', { ...filter, limit: 2, cursor }));
        found.push(...page.items.map((item) => item.credits));
        cursor = page.nextCursor;
      } while (cursor);
      expect(found).toEqual(credits);
    }
  });

  test('is exported with the new columns last', async () => {
    const query = new URLSearchParams({ user_id: user.id, member: 'bob' });
    const csv = await bodyOf(wallet.admin.get(`/admin/api/exports/transactions.csv?${query}`));
    const [header, ...rows] = parse(csv, { bom: true });
    expect(header.slice(13)).toEqual([
      'idempotency_key',
      'count',
      'usage',
      'member',
      'description',
      'metadata',
      'unpaid',
    ]);
    expect(rows.map((row) => row.slice(14))).toEqual([
      [
        '1',
        '{"input":1000,"output":50}',
        'bob',
        "'=Chat about cats",
        '{"thread":"t1\\u003b=1"}',
        '',
      ],
    ]);
  });

  test('keeps what a partial capture left unpaid', async () => {
    const poor = await createCustomer(wallet, 2);
    const { holdId } = await bodyOf(poor.hold({ description: 'Planned' }));
    await bodyOf(poor.capture(holdId, { count: 5, partial: true, description: 'Done' }));
    expect((await poor.history())[0]).toMatchObject({
      credits: -2,
      count: 5,
      unpaid: 3,
      description: 'Done',
    });
  });
});

describe('usage', () => {
  const rowsOf = async (query) => (await bodyOf(read('usage', query))).items.map(Object.values);

  test('is net of refunds, on the day of their charge, and leaves out holds', async () => {
    expect(await rowsOf({})).toEqual([[6.75, 4]]);
    expect(await rowsOf({ group_by: 'day' })).toEqual([
      ['2030-03-30', 4.5, 2],
      ['2030-03-31', 2.25, 2],
    ]);
    expect(await rowsOf({ to: '2030-03-30T23:30:00Z' })).toEqual([[3, 1]]);
    expect(await rowsOf({ from: '2030-04-01' })).toEqual([[0, 0]]);
    expect(await rowsOf({ member: 'ada', feature: ARTICLE })).toEqual([[5, 2]]);
  });

  test.each(['Europe/Paris', 'CET'])('has the days of %s, the short one too', async (time_zone) => {
    const days = [
      ['2030-03-30', 3, 1],
      ['2030-03-31', 1.5, 1],
      ['2030-04-01', 2.25, 2],
    ];
    expect(await rowsOf({ group_by: 'day', time_zone })).toEqual(days);
    expect(await rowsOf({ from: '2030-03-31', to: '2030-03-31', time_zone })).toEqual([[1.5, 1]]);
  });

  test('is grouped and paged in the order asked for, for staff and the user too', async () => {
    const query = { group_by: 'member,product,feature', limit: 2 };
    const first = await bodyOf(read('usage', query));
    const second = await bodyOf(read('usage', { ...query, cursor: first.nextCursor }));
    expect([...first.items, ...second.items]).toEqual([
      { member: null, product: null, feature: ARTICLE, credits: 0.25, charges: 1 },
      { member: 'ada', product: null, feature: ARTICLE, credits: 5, charges: 2 },
      { member: 'bob', product: chat.product, feature: model, credits: 1.5, charges: 1 },
    ]);
    expect(second.nextCursor).toBeNull();
    expect(await bodyOf(asStaff('usage', query))).toEqual(first);
    expect(await bodyOf(read('usage', query, await signedIn(user.id)))).toEqual(first);
    expectError(await read('usage', query, await signedIn('another')), 403, 'wallet_access_denied');
    expect(await rowsOf({ user_id: 'nobody', group_by: 'day' })).toEqual([]);
  });

  test('refuses a bad parameter by its name, with no items', async () => {
    const empty = { items: [], nextCursor: null };
    // The last is a name that Node.js knows and PostgreSQL does not.
    const bad = {
      time_zone: ['Mars/Base', 'UTC+3', '+01:00', 'IST'],
      group_by: ['day,hour'],
      from: ['2030-02-30'],
      to: ['2030-03-29'],
    };
    for (const [param, values] of Object.entries(bad)) {
      for (const value of values)
        expectInvalid(await read('usage', { from: '2030-03-30', [param]: value }), param, empty);
    }
    expectError(await read('usage', { group_by: 'day', cursor: 'x' }), 400, 'invalid_cursor');
    expectInvalid(
      await read('transactions', { from: '2030-03-30', to: '2030-03-29' }),
      'to',
      empty,
    );
  });
});
