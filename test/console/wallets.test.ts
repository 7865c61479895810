import { createCustomer, customer, expectError, startWallet, unique } from '../support';
import { startBrowser } from '../support/browser';
import { asAdmin, expectText, useTabs } from './staff-browser';

let browser, wallet;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, wallet] = await Promise.all([startBrowser(), startWallet()]);
});

const openWallet = ({ id }, options?) => asAdmin(openTab, wallet, `/wallets/${id}`, options);

test('a wrong admin token is refused, and the right one lets in', async () => {
  const tab = await openTab(`${wallet.url}/admin`, { failsOnPurpose: true });
  await tab.signInWithToken('not-the-token');
  await expectText(tab.main, 'The bearer token is not valid.');
  await tab.signInWithToken();
  await expectText(tab.title, 'Overview');
});

test('the preview is exact, and what cannot be done is not sent', async () => {
  const user = await createCustomer(wallet, 0.1);
  const tab = await openWallet(user);
  await tab.button('Adjust balance').click();
  await tab.fill({ Credits: '0.2' });
  await expectText(tab.dialog, 'Balance now 0.10 Change +0.20 Balance after 0.30');
  await tab.button('Add credits').click();
  expect(
    await tab.dialog.getByLabel('Reason').evaluate((input) => input.matches(':focus:invalid')),
  ).toBe(true);

  await tab.fill({ Credits: '1,200', Reason: 'A correction' });
  await expectText(tab.dialog, 'no commas');
  await tab.button('Add credits').click();
  await tab.dialog.getByLabel('Direction').selectOption('Remove');
  await tab.fill({ Credits: '0.100001' });
  await expectText(tab.dialog, 'That is more than the balance, 0.10.');
  await tab.button('Remove credits').click();

  await tab.confirm('Remove credits', { Credits: '0.000001' });
  await expectText(tab.main, 'Balance 0.099999');
  expect(await user.entries()).toEqual([
    ['adjustment', 0.1],
    ['adjustment', -0.000001],
  ]);
});

test('a double click acts once, and a second dialog acts again', async () => {
  const user = await createCustomer(wallet, 1);
  const tab = await openWallet(user);
  for (const balance of ['6.00', '11.00']) {
    await tab.button('Adjust balance').click();
    await tab.fill({ Credits: '5', Reason: 'Goodwill' });
    await expectText(tab.dialog, `Balance after ${balance}`);
    // Both clicks in one turn of the event loop, before the page can disable anything.
    await tab
      .button('Add credits')
      .evaluate((button: HTMLElement) => [button.click(), button.click()]);
    await expectText(tab.main, `Balance ${balance}`);
  }
  expect(await user.balance()).toBe(11);
});

test("a grant expires at the time typed in the reader's zone, and times name that zone", async () => {
  const user = await createCustomer(wallet);
  const tab = await openWallet(user, { timezoneId: 'America/New_York' });
  await expectText(tab.main, 'This user has never had credits');
  await tab.button('Grant credits').click();
  await tab.confirm('Grant credits', {
    Credits: '20',
    Expires: '2040-01-31T22:00',
    Reason: 'Trial',
  });
  await expectText(tab.section('Expiring grants'), 'Trial Jan 31, 2040, 22:00:00 EST 20.00');
  expect((await user.readBalance()).body.expiring).toEqual([
    { credits: 20, expires_at: '2040-02-01T03:00:00.000Z' },
  ]);
});

test('a wallet can be found, suspended and resumed with the keyboard alone', async () => {
  const user = await createCustomer(wallet, 5);
  const tab = await asAdmin(openTab, wallet);
  const { keyboard } = tab.page;
  const focused = tab.page.locator(':focus');
  await keyboard.press('/');
  await keyboard.type(`${user.id}\n`);
  await tab.button('Suspend').waitFor();
  for (let step = 0; step < 5; step++) await keyboard.press('Tab');
  await expectText(focused, 'Suspend');

  await keyboard.press('Enter');
  await tab.dialog.waitFor();
  await keyboard.press('Escape');
  await tab.dialog.waitFor({ state: 'detached' });
  await keyboard.type('\nA stolen card\n');
  await expectText(focused, 'Resume');
  expectError(await user.deduct(), 403, 'wallet_suspended');

  await keyboard.type('\nThe card was theirs\n');
  await expectText(tab.toast, 'The wallet works again.');
  expect((await user.deduct()).body.allowed).toBe(true);
});

test('any user id has a link that survives a reload', async () => {
  const tab = await asAdmin(openTab, wallet);
  const ids = ['auth0|a/b c.json', '100%', 'a%2Fb', 'a/b', '../x?y=1#z', '-', '用户 😀', '.', '..'];
  for (const [index, id] of ids.entries()) await wallet.fund(id, index + 1);
  for (const [index, id] of ids.entries()) {
    await tab.search(id);
    await expectText(tab.main, `Balance ${index + 1}.00`);
    await tab.link('Adjustment').click();
    await tab.page.reload();
    await expectText(tab.main, `${id} Adjustment Credits +${index + 1}.00`);
  }
});

test('markup in a user id, a label or a reason shows as text', async () => {
  const markup = (name: string) => `<img src=x onerror=alert(1)><b>${name}</b>`;
  const user = customer(wallet, markup('user'));
  await wallet.setRate('test.markup', 1, { label: markup('label') });
  await user.adjust({ credits: 5, reason: markup('reason') });
  await user.deduct({ feature: 'test.markup' });

  const tab = await openWallet({ id: encodeURIComponent(user.id) });
  for (const place of ['wallet', 'audit log']) {
    if (place === 'audit log') await tab.visit('Audit log');
    await expectText(tab.title, place === 'wallet' ? user.id : 'Audit log');
    for (const name of ['user', 'label', 'reason']) await expectText(tab.main, markup(name));
    expect(await tab.main.locator('img, b').count()).toBe(0);
  }
});

test('lists page and filter, and a filter is part of the address', async () => {
  const user = await createCustomer(wallet, 100);
  const prefix = unique();
  await Promise.all(Array.from({ length: 29 }, () => user.deduct()));
  await wallet.fund(`${prefix}-only`, 7);
  const tab = await openWallet(user);
  await tab.button('Show more').click();
  await tab.row('Adjustment').waitFor();
  expect(await tab.row('Charge').count()).toBe(29);

  await tab.page.getByLabel('Type').selectOption('Refund');
  await tab.page.reload();
  await expectText(tab.main, 'No transaction matches.');

  await tab.visit('Wallets');
  await tab.row('usr_123').waitFor();
  await tab.page.getByLabel('User id starts with').fill(prefix);
  await tab.page.keyboard.press('Enter');
  await tab.row('usr_123').waitFor({ state: 'detached' });
  await expectText(tab.page.locator('tbody'), `${prefix}-only`);
  expect(tab.page.url()).toBe(`${wallet.url}/admin/wallets?prefix=${prefix}`);
});
