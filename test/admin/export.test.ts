import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import {
  ADMIN_TOKEN,
  bodyOf,
  createCustomer,
  customer,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  startProxy,
  startWallet,
  sumOfCredits,
} from '../support';
import { api, importFile, read, startWithStaff } from './staff';

const PATH = 'exports/transactions.csv';
const IMPORTED = 1200;

let wallet, clock;

const rowsOf = async (query?) =>
  parse(await read(wallet, PATH, query), { bom: true, columns: true });

beforeAll(async () => {
  ({ wallet } = await startWithStaff());
  clock = await freezeClock(wallet.database, Date.parse('2031-03-01T12:00:00Z'));
  const lines = Array.from({ length: IMPORTED }, (_, index) => `imported_${index},1`);
  await bodyOf(importFile(wallet.admin, ['user_id,credits', ...lines].join('\n')));
});

describe('the export', () => {
  test('has every entry once, by wallet and oldest first, across pages', async () => {
    const user = await createCustomer(wallet, 10);
    const items = Array(1000).fill({ user_id: user.id, feature: 'mail.send', count: 0.000001 });
    await bodyOf(wallet.service.post('/io/wallet/deduct/batch', { items }));
    const history = (await user.history()).reverse();

    const own = await rowsOf({ user_id: user.id });
    expect(own.map(({ id }) => id)).toEqual(history.map(({ id }) => id));
    expect(own[1]).toMatchObject({ credits: '-0.000001', balance_after: '9.999999', reason: '' });
    const all = await rowsOf();
    expect(all.filter(({ user_id }) => user_id === user.id)).toEqual(own);
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    expect(sumOfCredits(all)).toBe((await read(wallet, 'overview')).outstanding);
  });

  test('is filtered by dates, through pages in which nothing matches', async () => {
    const user = await createCustomer(wallet, 10);
    for (const count of [1, 2, 3]) {
      await clock.advance(86_400);
      await user.deduct({ count });
    }
    const creditsIn = async (period) => (await rowsOf(period)).map(({ credits }) => credits);
    expect(await creditsIn({ from: '2031-03-02', to: '2031-03-03' })).toEqual(['-1', '-2']);
    expect(await creditsIn({ from: '2031-03-03T12:00:00Z', to: '2031-03-04T12:00:00Z' })).toEqual([
      '-2',
    ]);
    expect(await creditsIn({ user_id: user.id, to: '2031-03-02' })).toEqual(['10', '-1']);
    expectInvalid(await wallet.admin.get(api(PATH, { from: '03/04/2031' })), 'from');
  });

  test('of nothing is a header, marked as UTF-8 and as a download', async () => {
    const response = await download(wallet, { user_id: 'nobody' });
    expect(response.headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': 'attachment; filename="transactions.csv"',
    });
    const file = Buffer.concat(await response.toArray()).toString();
    expect(file).toMatch(/^\uFEFFid,created_at,user_id,type,credits,[\w,]+\r\n$/);
  });

  test('keeps text as text, and amounts as numbers', async () => {
    const user = customer(wallet, '=1+1');
    const written = {
      '=SUM(A1)': "'=SUM(A1)",
      '+1': "'+1",
      '-1': "'-1",
      '@A1': "'@A1",
      '  =1': "'  =1",
      '＝1': "'＝1",
      '\tx': "'\tx",
      'a;=1\n=2': "a;'=1\n'=2",
      'He said "no", twice\r\nthen left': 'He said "no", twice\r\nthen left',
      'Café; 2-1=1 😀': 'Café; 2-1=1 😀',
    };
    await wallet.fund(user.id, 100);
    await wallet.setRate('@feature', 2.5);
    await user.deduct({ feature: '@feature', idempotency_key: '-key' });
    for (const reason of Object.keys(written)) await bodyOf(user.adjust({ credits: -1, reason }));

    const [, charge, ...rest] = await rowsOf({ user_id: user.id });
    expect(charge).toMatchObject({
      user_id: "'=1+1",
      feature: "'@feature",
      idempotency_key: "'-key",
      credits: '-2.5',
    });
    expect(rest.map(({ reason }) => reason)).toEqual(Object.values(written));
    expect(await read(wallet, PATH, { user_id: user.id })).toContain(',"Café; 2-1=1 😀",');
  });
});

describe('an export that does not finish', () => {
  /** The second page is the first to start after a user. */
  const SECOND_PAGE = /imported_\d/;
  let link, linked;

  beforeAll(async () => {
    link = await startProxy(wallet.database.port);
    const env = { DATABASE_URL: wallet.database.urlThrough(link.port) };
    linked = await startWallet({ database: wallet.database, env });
  });

  afterEach(() => link.heal());

  test('stops reading when the caller leaves', async () => {
    const sent = link.record();
    const pagesRead = () => sent().join().split('AS is_wanted').length - 1;
    const [response] = await Promise.all([download(linked), link.goSilentAt(SECOND_PAGE)]);
    response.destroy();
    await eventually(() => linked.logs().includes(response.headers['x-request-id']));
    await link.heal();

    // An export that went on would be ahead of this one, and would reach the last page too.
    await read(linked, PATH);
    const before = pagesRead();
    await read(linked, PATH);
    const ofWholeExport = pagesRead() - before;
    expect(ofWholeExport).toBeGreaterThan(2);
    expect(before).toBe(2 + ofWholeExport);
  });

  test('breaks the connection if it fails midway, and is an error if it fails at once', async () => {
    void link.cutAt(SECOND_PAGE, 'before');
    const response = await download(linked);
    expect(response.statusCode).toBe(200);
    await expect(text(response)).rejects.toThrow('aborted');
    expectError(await linked.admin.get(api(PATH)), 503, 'ledger_unavailable');
  });
});

async function download({ url }, query?) {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  // A reset is reported on the request as well as on the response.
  const request = get(url + api(PATH, query), { headers }).on('error', () => undefined);
  const [response] = await once(request, 'response');
  return response;
}
