import { createCustomer, startWallet } from '../support';
import { startBrowser } from '../support/browser';
import { startStripe } from '../support/stripe';
import { seedBusiness, SHOWN_USER } from './demo-business';
import { inspect } from './inspect';
import { asAdmin, expectText, NARROW, useTabs } from './staff-browser';

let browser, wallet, business;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  const stripe = await startStripe();
  const env = { ...stripe.env, STRIPE_CREDIT_FROM: '2020-01-01T00:00:00Z' };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
  business = await seedBusiness(wallet, stripe);
}, 120_000);

const PAGES = [
  ['overview', '', 'Overview', '1 wallet in debt'],
  ['wallets', '/wallets', 'Wallets', `usr_123`],
  ['wallet', `/wallets/${SHOWN_USER}`, SHOWN_USER, 'Balance 60.35'],
  ['usage', '/usage?by=product', 'Usage', 'studio'],
  ['top', '/top', 'Top spending', 'studio.image.generate'],
  ['balances', '/balances', 'Balances', 'Closing balance'],
  ['payments', '/payments', 'Payments', '$50.00 Paid'],
  ['events', '/stripe-events', 'Stripe events', 'Needs review'],
  ['rates', '/rates', 'Rates', 'studio.image.generate 0.04 image'],
  ['history', '/rates/history?feature=blog.article.generate', 'blog.article.generate', '1.00 1.25'],
  ['keys', '/keys', 'Keys', 'read, charge, refund studio.*'],
  ['audit', '/audit', 'Audit log', 'balance 63.95 → 66.35'],
  ['export', '/export', 'Export', 'Download CSV'],
  ['no-match', '/search?q=pi_unknown', 'Search', 'its event has not arrived'],
  ['unknown', '/nowhere', 'No such page', 'Go to the overview'],
];

test('every page opens by its URL, has a title, is accessible and fits a phone', async () => {
  const tab = await asAdmin(openTab, wallet);
  for (const [name, path, title, text] of PAGES) {
    await tab.page.goto(`${wallet.url}/admin${path}`);
    await expectText(tab.main, text);
    expect(await tab.page.title()).toBe(`${title} · Universal Wallet`);
    await inspect(tab, name);
  }
}, 240_000);

test('sign-in, a transaction, search results, the import preview and dialogs are as accessible', async () => {
  const path = `/admin/wallets/${SHOWN_USER}/transactions/${business.refundedChargeId}`;
  const tab = await openTab(wallet.url + path);
  await expectText(tab.title, 'Sign in');
  await inspect(tab, 'sign-in');

  await tab.signInWithToken();
  await expectText(tab.section('Refunds'), 'Ticket 4821');
  await inspect(tab, 'transaction');

  await tab.link(SHOWN_USER).click();
  await tab.button('Refund').first().click();
  await expectText(tab.dialog, 'Balance after');
  await inspect(tab, 'refund');
  await tab.page.keyboard.press('Escape');

  await (await createCustomer(wallet, 5)).deduct({ idempotency_key: 'article:spring-launch' });
  await tab.search('article:spring-launch');
  await expectText(tab.main, `${SHOWN_USER} Idempotency key`);
  await inspect(tab, 'search');

  await tab.visit('Keys');
  await tab.button('Create key').click();
  await inspect(tab, 'new-key');
  await tab.page.keyboard.press('Escape');

  await tab.visit('Import');
  const buffer = Buffer.from(
    'User ID;Credits;Plan\nusr_5d1c90;1.200,50;pro\nusr_e07b44;8,25;free\n',
  );
  await tab.page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'balances.csv', mimeType: 'text/csv', buffer });
  await expectText(tab.section('Preview'), 'Credits to add 1,208.75');
  await inspect(tab, 'import');
}, 120_000);

test('the chart has a bar for each day of usage, and the same figures as a table', async () => {
  const tab = await asAdmin(openTab, wallet);
  const { days } = (await wallet.admin.get('/admin/api/overview')).body;
  const bars = tab.page.locator('.recharts-bar').first().locator('path');
  await bars.first().waitFor();
  expect(await bars.count()).toBe(days.filter(({ usage }) => usage > 0).length);

  await tab.page.getByText('Show as a table').click();
  const shown = await tab.page.locator('td[data-title=Usage]').allInnerTexts();
  expect(shown.map(Number).reverse()).toEqual(days.map(({ usage }) => usage));
});

test('a filter of the rates stays out of the search box', async () => {
  const tab = await asAdmin(openTab, wallet, '/rates?q=video');
  await expectText(tab.main, '1 rate');
  const box = tab.page.getByRole('searchbox', { name: 'Search' });
  expect(await box.inputValue()).toBe('');
  await tab.page.goto(`${wallet.url}/admin/search?q=video`);
  expect(await box.inputValue()).toBe('video');
});

test('in a narrow window the sidebar is behind a button, and closes on arrival', async () => {
  const tab = await asAdmin(openTab, wallet, '', { viewport: NARROW });
  const navigation = tab.page.getByRole('navigation');
  expect(await navigation.isVisible()).toBe(false);
  await tab.button('Menu').click();
  await tab.visit('Rates');
  await expectText(tab.title, 'Rates');
  expect(await navigation.isVisible()).toBe(false);
});
