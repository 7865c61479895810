import { readFile } from 'node:fs/promises';
import { createCustomer, expectError, startWallet, unique } from '../support';
import { startBrowser } from '../support/browser';
import { deliver, startStripe } from '../support/stripe';
import { asAdmin, expectText, type Tab, useTabs } from './staff-browser';

let browser, wallet, stripe;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  stripe = await startStripe();
  const env = {
    ...stripe.env,
    STRIPE_CREDIT_FROM: '2020-01-01T00:00:00Z',
    WALLET_LEDGER_TIMEOUT_MS: '30000',
  };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
});

const open = (path: string, options?) => asAdmin(openTab, wallet, path, options);

const choose = ({ page }: Tab, text: string) =>
  page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'balances.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

test('a rate is added, changed and deleted, and its history and usage follow', async () => {
  const user = await createCustomer(wallet, 20);
  const feature = 'video/render';
  const tab = await open('/rates');
  await tab.button('Add rate').click();
  await tab.fill({ Feature: 'mail.send' });
  await expectText(tab.dialog, 'This feature has a rate');
  await tab.confirm('Save rate', {
    Feature: feature,
    Label: 'Render',
    Credits: '2',
    Unit: 'minute',
    Reason: 'Launch',
  });
  await tab.button('Edit', tab.row(feature)).click();
  await tab.confirm('Save rate', { Credits: '2.5', Reason: 'Costs rose' });
  const { deducted, transactionId } = (await user.deduct({ feature, count: 4 })).body;
  expect(deducted).toBe(10);
  await user.refund({ transaction_id: transactionId, credits: 4 });

  await tab.link('History', tab.row(feature)).click();
  await expectText(tab.row('Costs rose'), '2.00 2.50 minute Admin token');
  await tab.visit('Usage');
  await expectText(tab.row(feature), `${feature} 1 4.00 6.00`);
  await tab.visit('Rates');
  await tab.button('Delete', tab.row(feature)).click();
  await tab.confirm('Delete rate', { Reason: 'Retired' });
  expectError(await user.deduct({ feature }), 400, 'unknown_feature');
});

test('a new key is shown once, can be copied, and works until it is revoked', async () => {
  const tab = await open('/keys', { permissions: ['clipboard-read', 'clipboard-write'] });
  await tab.button('Create key').click();
  await tab.fill({ Product: 'blog', Features: 'blog.*, mail.send', Reason: 'Launch' });
  await tab
    .button('Create key', tab.dialog)
    .evaluate((button: HTMLElement) => [button.click(), button.click()]);
  await tab.button('Copy').click();
  await tab.button('Copied').waitFor();
  const key = await tab.page.evaluate(() => navigator.clipboard.readText());
  await expectText(tab.dialog, key);
  await tab.button('Done').click();
  await expectText(tab.row('blog'), 'Active read, charge blog.*, mail.send');
  expect(await tab.page.content()).not.toContain(key);
  expect((await wallet.admin.get('/admin/api/keys')).body.items).toHaveLength(1);

  const user = await createCustomer(wallet, 5, wallet.withKey(key));
  expect((await user.deduct()).body.allowed).toBe(true);
  await tab.button('Suspend').click();
  await tab.confirm('Suspend key', { Reason: 'Odd traffic' });
  expectError(await user.deduct(), 403, 'key_suspended');
  await tab.button('Revoke').click();
  await tab.confirm('Revoke key', { Reason: 'It leaked' });
  expectError(await user.deduct(), 403, 'invalid_service_key');
});

test('a payment whose event never came is found by reconciling, and then by its id', async () => {
  const userId = unique();
  const { session } = stripe.pay(userId, 25);
  const tab = await open(`/search?q=${session.payment_intent}`);
  await tab.link('reconcile with Stripe').click();
  await tab.button('Reconcile now').click();
  const slowAnswer = stripe.holdNext('/checkout/sessions');
  await tab.confirm('Start', { Reason: 'Ticket 77' });
  await expectText(tab.main, 'Comparing with Stripe');
  slowAnswer.release();
  await expectText(tab.section('Reconciliation'), `${userId} ${session.id} +25.00`);

  await tab.search(session.payment_intent);
  await expectText(tab.section('Payments'), '$25.00 Paid');
  expect(await wallet.balance(userId)).toBe(25);
});

test('an event that needs review says why, and can be replayed and dismissed', async () => {
  const { event } = stripe.pay(unique(), 40, { currency: 'eur' });
  await deliver(wallet, event);
  const tab = await open('');
  await tab.link('1 Stripe event to review').click();
  await tab.button('Replay', tab.row(event.id)).click();
  await tab.confirm('Replay event', { Reason: 'Ticket 78' });
  await expectText(tab.toast, 'The event is still not applied.');
  expect(await tab.row(event.id).innerText()).toMatch(/\beur\b/i);

  await tab.button('Dismiss', tab.row(event.id)).click();
  await tab.confirm('Dismiss event', { Reason: 'Refunded in Stripe' });
  await expectText(tab.main, 'No event has this status.');
});

test("a wallet's export is the API's file", async () => {
  const tab = await open('/wallets/usr_123');
  await tab.link('Export', tab.main).click();
  const downloading = tab.page.waitForEvent('download');
  await tab.button('Download CSV').click();
  const download = await downloading;
  const { body } = await wallet.admin.get('/admin/api/exports/transactions.csv?user_id=usr_123');
  expect(download.suggestedFilename()).toBe('transactions.csv');
  expect((await readFile(await download.path(), 'utf8')).trim()).toBe(body.trim());
  await expectText(tab.main, 'Downloaded transactions.csv');
});

test('an ambiguous import is refused by row, settled by an option, previewed and applied once', async () => {
  const userId = unique();
  const file = `user_id,credits\n${userId},"1,200"\n`;
  const tab = await open('/import', { failsOnPurpose: true });
  await choose(tab, file);
  await expectText(tab.main, 'Nothing was imported Row 2');
  await tab.page.getByLabel('Decimal mark').selectOption('.');
  await expectText(tab.row(userId), '1,200.00');
  expect(await wallet.balance(userId)).toBe(0);

  await tab.button('Import 1 balance').dblclick();
  await expectText(tab.main, 'Imported 1 balance, 1,200.00 credits');
  await choose(tab, file);
  await expectText(tab.main, 'This file has nothing new to import.');
  expect(await wallet.balance(userId)).toBe(1200);
});

test('a long import shows how far it has come', async () => {
  const userIds = Array.from({ length: 1500 }, (_, index) => `imported-${1000 + index}`);
  const tab = await open('/import');
  await choose(tab, `user_id,credits\n${userIds.map((userId) => `${userId},2\n`).join('')}`);

  // The last rows cannot commit for as long as this session holds its lock.
  const session = await wallet.database.connect();
  await session.query(`
    CREATE FUNCTION test_wait() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';
    CREATE TRIGGER test_wait BEFORE INSERT ON audit_records FOR EACH ROW
      WHEN (NEW.after->>'rows_done' = '1500') EXECUTE FUNCTION test_wait();
    SELECT pg_advisory_lock(1)`);
  await tab.button('Import 1,500 balances').click();
  await expectText(tab.main, 'of 1,500 rows done');
  await session.query('SELECT pg_advisory_unlock(1)');
  await expectText(tab.main, 'Imported 1,500 balances, 3,000.00 credits');
});
