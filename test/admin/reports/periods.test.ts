import { ARTICLE, bodyOf, createCustomer, createProductKey, expectInvalid } from '../../support';
import { api, read, readAllPages } from '../staff';
import { folded, startBooks, verify } from './books';

const MAIL = 'mail.send';

let wallet, ada, max;

// Berlin's March ends at 22:00 UTC, in summer time, and Kathmandu's at 18:15.
beforeAll(async () => {
  const books = await startBooks('2031-03-31T18:14:59.999Z');
  const at = (time: string) => books.clock.advance((Date.parse(time) - books.clock.nowMs()) / 1000);
  wallet = books.wallet;
  await wallet.setRate(MAIL, 1);
  ada = await createCustomer(
    wallet,
    100,
    (await createProductKey(wallet, { product: 'blog' })).caller,
  );
  max = await createCustomer(wallet, 100);

  const { transactionId } = await bodyOf(ada.deduct({ count: 1.5 }));
  await at('2031-03-31T18:15:00Z');
  await ada.deduct({ count: 2 });
  await at('2031-03-31T21:59:59.999Z');
  await max.deduct({ count: 4, feature: MAIL });
  await at('2031-03-31T22:00:00Z');
  await ada.deduct({ count: 8 });
  await at('2031-04-01T12:00:00Z');
  await ada.refund({ transaction_id: transactionId, credits: 0.5 });
  await max.deduct({ count: 16, feature: MAIL });
  await at('2031-08-01T12:00:00Z');
  await ada.deduct({ count: 32 });
});

const sum = (items) => items.reduce((total, { credits }) => total + credits, 0);

describe.each(['before', 'after'])('%s the totals are folded', (when) => {
  beforeAll(() => when === 'after' && folded(wallet));

  test.each([
    ['Asia/Kathmandu', 1, 30],
    ['Europe/Berlin', 7, 24],
    ['CET', 7, 24],
    ['UTC', 15, 16],
    ['Pacific/Pago_Pago', 15, 16],
  ])('March and April in %s share no charge', async (time_zone, march, april) => {
    const usage = async (from: string, to: string) =>
      sum((await read(wallet, 'reports/usage', { from, to, time_zone })).items);
    expect([
      await usage('2031-03-01', '2031-03-31'),
      await usage('2031-04-01', '2031-04-30'),
    ]).toEqual([march, april]);
  });

  test('periods that meet within a quarter hour share none either', async () => {
    const [time, time_zone] = ['2031-03-31T20:22:07+02:00', 'UTC'];
    expect(sum((await read(wallet, 'reports/usage', { to: time, time_zone })).items)).toBe(1);
    expect(sum((await read(wallet, 'reports/usage', { from: time, time_zone })).items)).toBe(62);
  });

  test('zoned usage comes by the zone’s days, page by page, across months without any', async () => {
    const items = await readAllPages(wallet, 'reports/usage', {
      time_zone: 'Europe/Berlin',
      limit: 1,
    });
    expect(items.map(Object.values)).toEqual([
      ['2031-03-31', null, MAIL, 4, 0, 1],
      ['2031-03-31', 'blog', ARTICLE, 3, 0.5, 2],
      ['2031-04-01', null, MAIL, 16, 0, 1],
      ['2031-04-01', 'blog', ARTICLE, 8, 0, 1],
      ['2031-08-01', 'blog', ARTICLE, 32, 0, 1],
    ]);
  });

  test('in balances a refund counts at its own time', async () => {
    const query = { from: '2031-04-01', to: '2031-04-30', time_zone: 'Europe/Berlin' };
    expect(await read(wallet, 'reports/balances', query)).toMatchObject({
      from: '2031-03-31T22:00:00.000Z',
      to: '2031-04-30T22:00:00.000Z',
      promotional: { opening: 192.5, spent: 24, refunded: 0.5, closing: 169 },
    });
  });

  test('the top lists are net of refunds, with the largest first', async () => {
    expect(await read(wallet, 'reports/top', { from: '2031-03-31', to: '2031-04-01' })).toEqual({
      credits: 31,
      charges: 5,
      wallets: [
        { user_id: max.id, credits: 20 },
        { user_id: ada.id, credits: 11 },
      ],
      features: [
        { feature: MAIL, credits: 20, charges: 2 },
        { feature: ARTICLE, credits: 11, charges: 3 },
      ],
      products: [
        { product: null, credits: 20, charges: 2 },
        { product: 'blog', credits: 11, charges: 3 },
      ],
      wallets_from: null,
    });
    expect(await read(wallet, 'reports/top', { limit: 1 })).toMatchObject({
      credits: 63,
      wallets: [{ user_id: ada.id, credits: 43 }],
    });
    expect(await read(wallet, 'reports/top', { to: '2031-03-30' })).toMatchObject({
      credits: 0,
      wallets: [],
    });
  });
});

test('a bad zone or length is named, and the books add up', async () => {
  expectInvalid(await wallet.admin.get(api('reports/usage', { time_zone: '+02:00' })), 'time_zone');
  expectInvalid(await wallet.admin.get(api('reports/top', { limit: 1001 })), 'limit');
  expect(await verify(wallet)).toMatchObject({ code: 0 });
});
