import { readFile } from 'node:fs/promises';
import { createCustomer, customer, eventually, freezeClock, startWallet, unique } from '../support';
import { act } from '../admin/staff';
import { startBrowser } from '../support/browser';
import { asAdmin, expectText, useTabs } from './staff-browser';

let browser, wallet, clock;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, wallet] = await Promise.all([startBrowser(), startWallet()]);
  clock = await freezeClock(wallet.database);
});

const open = (path: string, options?) => asAdmin(openTab, wallet, path, options);

const choose = ({ page }, text: string) =>
  page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'balances.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });

test('an export is of the user id that was typed a moment before', async () => {
  const user = await createCustomer(wallet, 3);
  const tab = await open('/export');
  await tab.page.getByLabel('User id').fill(user.id);
  const downloading = tab.page.waitForEvent('download');
  // Leaving the field and clicking in one turn, before the page can draw anything.
  await tab
    .button('Download CSV')
    .evaluate((button: HTMLElement) => [button.focus(), button.click()]);
  const rows = (await readFile(await (await downloading).path(), 'utf8')).trim().split('\r\n');
  expect(rows.slice(1).map((row) => row.split(',')[2])).toEqual([user.id]);
});

test('a search offers similar wallets, and never one that does not exist', async () => {
  await wallet.fund('Ada@Example.com', 8);
  const tab = await open('');
  await tab.search('nobody@example.com');
  await expectText(tab.main, 'There is no such wallet.');
  expect(await tab.main.getByRole('link').count()).toBe(0);

  await tab.search('ada@example.com');
  await tab.link('Ada@Example.com').click();
  await expectText(tab.main, 'Balance 8.00');

  await tab.page.goto(`${wallet.url}/admin/wallets/ADA@example.com`);
  await expectText(tab.main, 'No wallet has this id');
  await tab.link('Ada@Example.com').waitFor();
});

test('Back returns to the same place in a long list, with fresh figures', async () => {
  await Promise.all(Array.from({ length: 60 }, (_, index) => wallet.fund(`long-${10 + index}`, 1)));
  const tab = await open('/wallets?prefix=long-');
  for (const last of ['long-59', 'long-69']) {
    await tab.button('Show more').click();
    await tab.row(last).waitFor();
  }
  const link = tab.link('long-62');
  await link.scrollIntoViewIfNeeded();
  const place = await tab.page.evaluate(() => scrollY);
  expect(place).toBeGreaterThan(1000);
  await link.click();
  await expectText(tab.title, 'long-62');
  await wallet.fund('long-62', 4);

  await tab.page.goBack();
  await expectText(tab.row('long-62'), '5.00');
  await eventually(async () => expect(await tab.page.evaluate(() => scrollY)).toBe(place));
});

test('a row opens with a click, and with Ctrl in a new tab that is signed in', async () => {
  const tab = await open('/wallets?prefix=usr_123');
  const targets = [tab.row('usr_123').locator('time'), tab.link('usr_123')];
  const others = [];
  for (const target of targets) {
    const opening = tab.page.context().waitForEvent('page');
    await target.click({ modifiers: ['ControlOrMeta'] });
    others.push(await opening);
    await expectText(others.at(-1).locator('#content'), 'Balance 42.00');
    await expectText(tab.title, 'Wallets');
  }
  await targets[0].click();
  await expectText(tab.title, 'usr_123');

  await tab.button('Sign out').click();
  for (const other of others) await other.getByLabel('Admin token').waitFor();
});

test('the wallet of an id of dots can be adjusted', async () => {
  await wallet.fund(' ..', 3);
  const tab = await open('/wallets?prefix=..');
  await tab.link('..').click();
  await tab.button('Adjust balance').click();
  await tab.confirm('Add credits', { Credits: '2', Reason: 'Goodwill' });
  await expectText(tab.main, 'Balance 5.00');
  expect(await customer(wallet, '..').balance()).toBe(5);
});

test('a refund preview counts what an ended grant takes back', async () => {
  const user = await createCustomer(wallet, 10);
  await act(wallet.admin, user.id, 'grants', { credits: 4, expires_at: clock.in(60) });
  await user.deduct({ count: 7 });
  await clock.advance(61);
  const tab = await open(`/wallets/${user.id}`);
  await tab.button('Refund').click();
  await expectText(tab.dialog, 'Change +7.00 Expires at once −4.00 Balance after 10.00');
  await tab.fill({ Credits: '2' });
  await expectText(tab.dialog, 'Change +2.00 Balance after 9.00');
  await tab.confirm('Refund credits', { Credits: '7', Reason: 'It failed' });
  await expectText(tab.main, 'Balance 10.00');
});

test('a key whose answer was lost is not made twice, and can be replaced', async () => {
  const tab = await open('/keys', { failsOnPurpose: true });
  const statuses = async () =>
    (await wallet.admin.get('/admin/api/keys')).body.items.map(({ status }) => status);
  await tab.button('Create key').click();
  await tab.fill({ Product: 'blog', Features: '*', Reason: 'Launch' });
  const loseAnswer = async (route) => {
    await route.fetch();
    await route.abort();
  };
  await tab.page.route('**/admin/api/keys', loseAnswer, { times: 1 });
  await tab.button('Create key', tab.dialog).click();
  await expectText(tab.dialog, 'may or may not have gone through');
  await tab.button('Create key', tab.dialog).click();
  await expectText(tab.dialog, 'its secret is lost');
  expect(await statuses()).toEqual(['active']);

  await tab.confirm('Revoke and start again', { Reason: 'Never seen' });
  await tab.confirm('Create key', { Product: 'blog', Features: '*', Reason: 'Launch' });
  await tab.button('Copy').waitFor();
  expect(await statuses()).toEqual(['active', 'revoked']);
});

test('an import lists its bad rows, and asks about a column of dates', async () => {
  const userId = unique();
  const tab = await open('/import', { failsOnPurpose: true });
  await choose(tab, 'user_id,credits\na,some\nb,1\nc,-2\n');
  await expectText(tab.main.getByRole('listitem').last(), 'Row 4, column credits');
  expect(await tab.main.getByRole('listitem').count()).toBe(2);

  await choose(tab, `user_id,credits,until\n${userId},5,2041-06-30\n`);
  await tab.button('They expire at “until”').click();
  await expectText(tab.row(userId), 'Jun 30, 2041');
  await tab.page.getByLabel('An expiry without a time').selectOption('End of that day');
  await expectText(tab.row(userId), 'Jul 1, 2041');
  await tab.button('Import 1 balance').click();
  await expectText(tab.main, 'Imported 1 balance');
  expect((await customer(wallet, userId).readBalance()).body.expiring).toEqual([
    { credits: 5, expires_at: '2041-07-01T00:00:00.000Z' },
  ]);
});
