import { createCustomer, freezeClock, lockWallets, startWallet } from '../../support';
import { startBrowser } from '../../support/browser';
import { inspect } from '../inspect';
import { asAdmin, expectText, useTabs } from '../staff-browser';

let browser, wallet, clock;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, wallet] = await Promise.all([startBrowser(), startWallet()]);
  clock = await freezeClock(wallet.database, Date.parse('2040-01-05T13:30:00+01:00'));
});

test('"Our feature was broken from 14:00 to 15:00"', async () => {
  const [ann, bob] = [await createCustomer(wallet, 50), await createCustomer(wallet, 50)];
  for (const count of [1, 2, 4]) {
    await Promise.all([ann.deduct({ count }), bob.deduct({ count: count * 3 })]);
    await clock.advance(3600);
  }
  const tab = await asAdmin(openTab, wallet, '', { timezoneId: 'Europe/Berlin' });
  await tab.visit('Bulk credits');
  await tab.button('Refund a feature').click();
  await tab.fill({
    Feature: 'blog.article.generate',
    From: '2040-01-05T14:00',
    Until: '2040-01-05T15:00',
    Reason: 'Articles came out empty',
  });
  await inspect(tab, 'bulk-refund');
  await tab.page.keyboard.press('Enter');
  await expectText(tab.main, '8.00 credits: 2 refunds in 2 wallets');
  await expectText(tab.row(bob.id), 'To be paid 6.00');
  await inspect(tab, 'bulk-preview');

  const unlock = await lockWallets(wallet.database, [ann]);
  await tab.button('Start').press('Enter');
  await tab.button('Pay 8.00 credits').press('Enter');
  await expectText(tab.main, '0 of 2 refunds paid');
  await unlock();
  await expectText(tab.main, 'Paid 8.00 credits: 2 refunds');
  await expectText(tab.row(bob.id), 'Paid 6.00');
  expect([await ann.balance(), await bob.balance()]).toEqual([45, 35]);

  await tab.visit('Audit log');
  await tab.link('See the job').click();
  await expectText(tab.title, 'Refund blog.article.generate');
});

test('a pasted list shows its mistyped ids before anything is granted', async () => {
  const user = await createCustomer(wallet, 1);
  const tab = await asAdmin(openTab, wallet, '/bulk-jobs');
  await tab.button('Grant to a list').click();
  await tab.fill({
    Name: 'sorry-january',
    'User ids': `${user.id}\n ${user.id} \n\nusr_mistyped\n`,
    'Credits each': '5',
    Reason: 'Sorry for the outage',
  });
  await expectText(tab.dialog, '2 users so far');
  await inspect(tab, 'bulk-grant');
  await tab.confirm('Preview', {});
  await expectText(tab.row('usr_mistyped'), 'No wallet has this id');
  expect(await user.balance()).toBe(1);
  await tab.button('Start').click();
  await tab.button('Pay 5.00 credits').click();
  await expectText(tab.row(user.id), 'Paid 5.00');
  expect(await user.balance()).toBe(6);

  await tab.visit('Bulk credits');
  await expectText(tab.row('Grant sorry-january'), 'Finished');
  await inspect(tab, 'bulk-jobs');
});
