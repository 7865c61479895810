import {
  bodyOf,
  createCustomer,
  createProductKey,
  expectError,
  expectInvalid,
} from '../../support';
import { deliver } from '../../support/stripe';
import { api, importFile, read } from '../staff';
import { figures, folded, QUARTER_HOUR, startBooks, verify } from './books';

let wallet, stripe, clock, user, from;
let caller;

beforeAll(async () => {
  ({ wallet, stripe, clock } = await startBooks('2031-03-01T00:00:00Z'));
  ({ caller } = await createProductKey(wallet));
});

beforeEach(async () => {
  user = await createCustomer(wallet, 0, caller);
  await closePeriod();
});

/** What moved in the quarter hour that this ends, without the figures that are 0. */
async function closePeriod() {
  await clock.advance(QUARTER_HOUR);
  const report = await read(wallet, 'reports/balances', { from: from ?? '', to: clock.in(0) });
  from = clock.in(0);
  const movedIn = ({ opening, closing, ...moved }) =>
    Object.fromEntries(Object.entries(moved).filter(([, credits]) => credits !== 0));
  return [movedIn(report.paid), movedIn(report.promotional)];
}

async function buy(dollars: number) {
  const { session, event } = stripe.pay(user.id, dollars);
  await deliver(wallet, event);
  return session;
}

const charge = async (count: number) => (await bodyOf(user.deduct({ count }))).transactionId;
const refund = (transaction_id: string, credits?) =>
  bodyOf(user.refund({ transaction_id, credits }));
const grant = (credits: number, seconds?: number) =>
  bodyOf(user.grant({ credits, expires_at: seconds && clock.in(seconds) }));

test('promotional credits are spent first, and paid ones are refunded first', async () => {
  await buy(20);
  await grant(5);
  await grant(3, 86_400);
  const id = await charge(12);
  expect(await closePeriod()).toEqual([
    { added: 20, spent: 4 },
    { added: 8, spent: 8 },
  ]);
  await refund(id, 3);
  expect(await closePeriod()).toEqual([{ refunded: 3 }, {}]);
  await refund(id, 2);
  expect(await closePeriod()).toEqual([{ refunded: 1 }, { refunded: 1 }]);
});

test('a hold moves nothing until its capture, which takes what is promotional by then', async () => {
  await buy(10);
  const { holdId } = await bodyOf(user.hold({ count: 8, ttl_seconds: 86_400 }));
  expect(await closePeriod()).toEqual([{ added: 10 }, {}]);
  await grant(2);
  await bodyOf(user.capture(holdId, { count: 5 }));
  expect(await closePeriod()).toEqual([{ spent: 3 }, { added: 2, spent: 2 }]);
});

test('a grant expires in its own period, though nothing touches its wallet', async () => {
  await grant(7, QUARTER_HOUR);
  expect(await closePeriod()).toEqual([{}, { added: 7 }]);
  expect(await closePeriod()).toEqual([{}, { expired: 7 }]);
});

test('voids, staff debits and Stripe refunds are reversed', async () => {
  const session = await buy(20);
  await bodyOf(user.adjust({ credits: 2 }));
  const { transactionId } = await grant(500, 86_400);
  await closePeriod();
  const path = api(`wallets/${user.id}/grants/${transactionId}/void`);
  await bodyOf(wallet.admin.post(path, { reason: 'We meant 50' }));
  await bodyOf(user.adjust({ credits: -3 }));
  await deliver(wallet, stripe.refund(session, 500).event);
  expect(await closePeriod()).toEqual([{ reversed: 6 }, { reversed: 502 }]);
});

describe.each([
  ['never expires', undefined],
  ['expires', 30 * 86_400],
])('debt that a grant which %s fills', (_, seconds) => {
  let dispute, chargeId;
  beforeEach(async () => {
    const session = await buy(10);
    chargeId = await charge(10);
    const opened = stripe.dispute(session);
    dispute = opened.dispute;
    await deliver(wallet, opened.event);
    expect(await closePeriod()).toEqual([{ added: 10, spent: 10, reversed: 10 }, {}]);
    await grant(6, seconds);
    // Nobody paid for that work in the end.
    expect(await closePeriod()).toEqual([{ spent: -6 }, { added: 6, spent: 6 }]);
  });

  test('is paid spending again once the payment is reinstated', async () => {
    await deliver(wallet, stripe.updateDispute(dispute, 'won'));
    expect(await closePeriod()).toEqual([{ added: 10, spent: 6 }, { spent: -6 }]);
  });

  test('does not become paid credits when the charge is refunded', async () => {
    await refund(chargeId);
    expect(await closePeriod()).toEqual([{ spent: 6, refunded: 10 }, { spent: -6 }]);
  });
});

describe('an import', () => {
  const file = (expiry = '') => `user_id,credits,expires_at\n${user.id},10,${expiry}\n`;

  test('is promotional unless it is said to be paid, and cannot be repeated as the other', async () => {
    await bodyOf(importFile(wallet.admin, file()));
    expectError(await importFile(wallet.admin, file(), { paid: true }), 409, 'already_imported');
    expectInvalid(await importFile(wallet.admin, file(), { paid: 'yes' }), 'paid');
    user = await createCustomer(wallet);
    await bodyOf(importFile(wallet.admin, file(), { paid: true }));
    expect((await bodyOf(importFile(wallet.admin, file(), { paid: true }))).new_rows).toBe(0);
    expect(await closePeriod()).toEqual([{ added: 10 }, { added: 10 }]);
  });

  test('of paid credits that expire stays paid when spent, refunded and expired', async () => {
    await bodyOf(importFile(wallet.admin, file(clock.in(QUARTER_HOUR)), { paid: true }));
    await grant(5);
    await refund(await charge(12), 6);
    expect(await closePeriod()).toEqual([
      { added: 10, spent: 10, refunded: 4 },
      { added: 5, spent: 2, refunded: 2 },
    ]);
    expect(await closePeriod()).toEqual([{ expired: 4 }, {}]);
  });
});

test('the CSV has the figures of the report, and their totals', async () => {
  const query = { from: '2031-03-01', to: '2031-03-31', time_zone: 'Europe/Berlin' };
  const { paid, promotional } = await read(wallet, 'reports/balances', query);
  const { body, headers } = await wallet.admin.get(api('reports/balances.csv', query));
  const row = (kind: string, values) =>
    `2031-02-28T23:00:00.000Z,2031-03-31T22:00:00.000Z,Europe/Berlin,${kind},${values.join()},false`;
  const totals = Object.keys(paid).map((name) => paid[name] + promotional[name]);
  expect(headers['content-disposition']).toContain('balances.csv');
  expect(body.split('\r\n')).toEqual([
    'from,to,time_zone,kind,opening,added,spent,refunded,expired,reversed,closing,incomplete',
    row('paid', Object.values(paid)),
    row('promotional', Object.values(promotional)),
    row('total', totals),
    '',
  ]);
});

test('a period before the first entry is all zeros, and a bad one is named', async () => {
  expect(
    await read(wallet, 'reports/balances', {
      from: '1970-01-01',
      to: '2030-12-31',
      time_zone: 'Asia/Tokyo',
    }),
  ).toMatchObject({
    paid: figures(),
    promotional: figures(),
  });
  const ask = (query) => wallet.admin.get(api('reports/balances', query));
  expect((await ask({ to: '9999-12-31', time_zone: 'America/Lima' })).status).toBe(200);
  expectInvalid(await ask({ time_zone: 'Mars/Olympus' }), 'time_zone');
  expectInvalid(await ask({ from: '2031-03-02', to: '2031-03-01' }), 'to');
});

test('no report reads an entry', async () => {
  const session = await wallet.database.connect();
  await session.query('BEGIN; LOCK entries');
  await read(wallet, 'reports/balances');
  await read(wallet, 'reports/top');
  await read(wallet, 'reports/usage', { time_zone: 'UTC' });
  await session.query('ROLLBACK');
});

test('verify passes these books, and finds each figure that is tampered with', async () => {
  await buy(10);
  await charge(1);
  await folded(wallet);
  expect(await verify(wallet)).toMatchObject({ code: 0 });

  const other = await createCustomer(wallet, 5);
  await wallet.database.query(`
    UPDATE folded_movements SET paid_micros = paid_micros + 1 WHERE movement = 'expired';
    UPDATE folded_usage SET quarter = (quarter AT TIME ZONE 'UTC' - interval '1 year') AT TIME ZONE 'UTC'
      WHERE type = 'refund';
    UPDATE wallets SET paid_micros = paid_micros - 1, promotional_micros = promotional_micros + 1,
      spending_micros = 0 WHERE user_id = '${user.id}';
    UPDATE wallets SET promotional_micros = 0 WHERE user_id = '${other.id}'`);
  const { code, stdout, stderr } = await verify(wallet);
  expect(code).toBe(1);
  for (const fault of [
    'the figure "expired" from 2031-03-01',
    'the usage of blog.article.generate from 2030-03-01',
    '8.999999 is counted as paid but its entries leave 9',
    'its spending on 2031-03-01 is not',
    '5 never expires but 0 is counted',
  ]) {
    expect(stdout + stderr).toContain(fault);
  }
});
