import { parse } from 'csv-parse/sync';
import { bodyOf, customer, expectError, freezeClock, startWallet } from '../support';
import { startBrowser } from '../support/browser';
import { asAdmin, expectText, useTabs } from '../console/staff-browser';
import { api, importFile, read, readAllPages } from './staff';

let wallet, browser;
const openTab = useTabs(() => browser);

const exported = async (query = {}) =>
  parse(await read(wallet, 'exports/transactions.csv', query), { bom: true, columns: true }).map(
    ({ user_id, type, credits }) => `${user_id} ${type} ${credits}`.trim(),
  );

beforeAll(async () => {
  [wallet, browser] = await Promise.all([
    startWallet({ env: { WALLET_DEMO_DATA: 'false', WALLET_SWEEP_INTERVAL_MS: '0' } }),
    startBrowser(),
  ]);
  const clock = await freezeClock(wallet.database);
  await wallet.setRate('job', 1);
  for (const id of ['ann', 'bad', 'cy']) {
    await wallet.fund(id, 10);
    await bodyOf(customer(wallet, id).hold({ feature: 'job', count: 4 }));
  }
  expect(await read(wallet, 'overview')).toMatchObject({ incomplete: false, damaged_user_ids: [] });
  await wallet.database.query(`UPDATE wallets SET held_micros = 0 WHERE user_id = 'bad'`);
  await clock.advance(86_400);
});

const NAMED = { incomplete: true, damaged_user_ids: ['bad'] };

test('the overview settles the other wallets, and names the damaged one', async () => {
  expect(await read(wallet, 'overview')).toMatchObject({ ...NAMED, outstanding: 26, held: 4 });
  expect((await wallet.admin.get('/metrics')).body).toMatch(/^wallet_ledger_damaged_wallets 1$/m);
});

test('the list passes over it, on whichever page it falls', async () => {
  const whole = [
    { user_id: 'ann', balance: 10 },
    { user_id: 'cy', balance: 10 },
  ];
  expect(await read(wallet, 'wallets')).toMatchObject({ ...NAMED, items: whole });
  expect(await readAllPages(wallet, 'wallets', { limit: 1 })).toMatchObject(whole);
  expect((await read(wallet, 'wallets', { limit: 1 })).incomplete).toBe(false);
});

test('an export has what can be read, and ends by naming it', async () => {
  const ofBad = ['bad adjustment 10', 'bad hold -4'];
  const whole = (id) => [`${id} adjustment 10`, `${id} hold -4`, `${id} hold_release 4`];
  expect(await exported()).toEqual([...whole('ann'), ...ofBad, ...whole('cy'), 'bad incomplete']);
  expect(await exported({ user_id: 'bad' })).toEqual([...ofBad, 'bad incomplete']);
  expect(await exported({ user_id: 'cy' })).toEqual(whole('cy'));
});

test('its own page says what is wrong', async () => {
  const message = expect.stringContaining('the wallet "bad" are damaged');
  expectError(await wallet.admin.get(api('wallets/bad')), 500, 'internal_error', { message });
  expectError(await importFile(wallet.admin, 'user_id,credits\nbad,1'), 500, 'internal_error', {
    message,
  });
});

test('the console says so on the overview, the list and the export', async () => {
  const tab = await asAdmin(openTab, wallet);
  await expectText(tab.main, 'This overview is incomplete');
  await tab.visit('Wallets');
  await expectText(tab.main, 'This list is incomplete');
  await tab.visit('Export');
  await tab.button('Download CSV').click();
  await expectText(tab.main, 'This export is incomplete');
  await expectText(tab.main.getByRole('listitem'), 'bad');
});

test('rows that cannot be read at all are named too', async () => {
  await wallet.database.query(`
    UPDATE wallets SET created_at = 'infinity' WHERE user_id = 'ann';
    DELETE FROM wallets WHERE user_id = 'cy'`);
  await wallet.database.tamper(
    `UPDATE entries SET created_at = 'infinity' WHERE user_id = 'ann' AND sequence = 1`,
  );
  expect((await read(wallet, 'wallets')).damaged_user_ids).toEqual(['ann', 'bad']);
  expect((await exported()).filter((row) => !row.startsWith('bad'))).toEqual([
    'ann hold -4',
    'ann hold_release 4',
    'ann incomplete',
    'cy incomplete',
  ]);
});
