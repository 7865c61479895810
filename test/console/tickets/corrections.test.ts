import { act } from '../../admin/staff';
import { bodyOf, createCustomer, startWallet } from '../../support';
import { startBrowser } from '../../support/browser';
import { inspect } from '../inspect';
import { asAdmin, expectText, useTabs } from '../staff-browser';

let browser, wallet;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, wallet] = await Promise.all([startBrowser(), startWallet()]);
});

async function lookUp(text: string) {
  const tab = await asAdmin(openTab, wallet);
  await tab.search(text);
  return tab;
}

const grant = ({ id }, fields) =>
  bodyOf(act(wallet.admin, id, 'grants', { credits: 500, reason: 'Welcome', ...fields }));

describe('"We granted 500 where we meant 50"', () => {
  test('a grant that expires is voided', async () => {
    const user = await createCustomer(wallet, 7);
    await grant(user, { expires_at: '2999-01-01T00:00:00Z' });
    await user.deduct({ count: 20 });
    await user.hold({ count: 30 });
    const tab = await lookUp(user.id);
    await tab.button('Void').waitFor();
    await inspect(tab, 'holdings');
    await tab.button('Void').click();
    await expectText(tab.dialog, 'Balance now 457.00 Change −450.00 Balance after 7.00');
    await inspect(tab, 'void');
    await tab.confirm('Void grant', { Reason: 'We meant 50' });
    await expectText(tab.toast, 'Voided 450.00 credits. The balance is 7.00.');
    await expectText(tab.row('We meant 50'), 'Grant voided');
    await tab.link('Audit log', tab.main).click();
    await expectText(tab.row('We meant 50'), 'Voided a grant');
  });

  test('a grant that never expires leads to a debit', async () => {
    const user = await createCustomer(wallet);
    const tab = await lookUp((await grant(user, {})).transactionId);
    await tab.button('Take credits back').click();
    await expectText(tab.dialog, 'if 500 went out where 50 was meant, remove 450');
    await tab.confirm('Remove credits', { Credits: '450', Reason: 'We meant 50' });
    expect(await user.balance()).toBe(50);
  });
});

test('"My credits are stuck in a hold", by keyboard', async () => {
  const user = await createCustomer(wallet, 10);
  await user.hold({ count: 8, ttl_seconds: 86_400 });
  const tab = await lookUp(user.id);
  await tab.button('Release').press('Enter');
  await expectText(tab.dialog, 'Held 8.00 For blog.article.generate');
  await inspect(tab, 'release');
  await tab.page.keyboard.type('Ticket 4821');
  await tab.page.keyboard.press('Enter');
  await expectText(tab.toast, 'Released 8.00 credits. The balance is 10.00.');
  await expectText(tab.row('Ticket 4821'), 'Hold released');
});

test('"Delete my data"', async () => {
  const id = 'jane.doe+shop@example.com';
  await wallet.fund(id, 3);
  const tab = await lookUp(id);
  await tab.button('Erase').click();
  await expectText(tab.dialog, 'It has 3.00 credits.');
  await tab.page.keyboard.press('Escape');

  await tab.button('Adjust balance').click();
  await tab.dialog.getByLabel('Direction').selectOption('Remove');
  await tab.confirm('Remove credits', { Credits: '3', Reason: 'Jane gives them up' });
  await expectText(tab.main, 'Balance 0.00');
  await tab.button('Erase').press('Enter');
  await tab.page.keyboard.type('jane.doe');
  await tab.page.keyboard.press('Tab');
  await tab.page.keyboard.type('Ticket 4821');
  await tab.page.keyboard.press('Enter');
  expect(await tab.dialog.locator(':focus:invalid').inputValue()).toBe('jane.doe');
  await inspect(tab, 'erase');

  await tab.confirm('Erase user', { 'Type the user id': id });
  await expectText(tab.dialog, 'The amounts stay under erased_');
  await inspect(tab, 'erased');
  await tab.dialog.getByRole('link').click();
  await expectText(tab.title, 'erased_');
  await expectText(tab.section('History'), '−3.00');
  expect(await tab.main.innerText()).not.toMatch(/jane/i);
});
