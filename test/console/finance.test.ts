import { readFileSync } from 'node:fs';
import { startBooks } from '../admin/reports/books';
import { bodyOf, createCustomer, createProductKey } from '../support';
import { startBrowser } from '../support/browser';
import { deliver } from '../support/stripe';
import { asAdmin, expectText, useTabs } from './staff-browser';

let browser, wallet, ada, max;
const openTab = useTabs(() => browser);

// The first charges fall in Berlin's March. The last is in its April, and still in UTC's March.
beforeAll(async () => {
  let stripe, clock;
  [browser, { wallet, stripe, clock }] = await Promise.all([
    startBrowser(),
    startBooks('2031-03-31T21:30:00Z'),
  ]);
  await wallet.setRate('mail.send', 1);
  const { caller } = await createProductKey(wallet, { product: 'blog' });
  [ada, max] = [await createCustomer(wallet, 5, caller), await createCustomer(wallet, 10)];
  await deliver(wallet, stripe.pay(ada.id, 25).event);
  await bodyOf(ada.deduct({ count: 12 }));
  await bodyOf(max.deduct({ feature: 'mail.send', count: 5 }));
  await clock.advance(3600);
  await bodyOf(ada.deduct({ count: 3 }));
}, 120_000);

test('finance closes a month in the company’s time zone, as a page and as CSV', async () => {
  const tab = await asAdmin(openTab, wallet, '/balances?from=2031-04-01&to=2031-04-30');
  await expectText(tab.row('Opening balance'), '15.00 5.00 20.00');
  await tab.page.getByLabel('Time zone').selectOption('Europe/Berlin');
  await expectText(tab.row('Opening balance'), '18.00 5.00 23.00');
  await expectText(tab.row('Spent'), '−3.00 0.00 −3.00');

  await tab.button('Previous month').click();
  await expectText(tab.row('Added'), '25.00 15.00 40.00');
  await expectText(tab.row('Spent'), '−7.00 −10.00 −17.00');
  await expectText(tab.row('Closing balance'), '18.00 5.00 23.00');
  const [download] = await Promise.all([
    tab.page.waitForEvent('download'),
    tab.button('Download CSV').click(),
  ]);
  expect(download.suggestedFilename()).toBe('balances_2031-03-01_2031-03-31.csv');
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    'Europe/Berlin,paid,0,25,7,0,0,0,18',
  );

  await tab.page.goto(`${wallet.url}/admin/usage?from=2031-03-01&to=2031-03-31`);
  await expectText(tab.main, 'Credits used 20.00');
  await tab.page.getByLabel('Time zone').selectOption('Europe/Berlin');
  await expectText(tab.main, 'Credits used 17.00');
});

test('"Who spends the most, and on what?"', async () => {
  const tab = await asAdmin(openTab, wallet, '/top?from=2031-03-01&to=2031-03-31');
  await expectText(tab.section('Wallets'), `${ada.id} 75.0% 15.00 ${max.id} 25.0% 5.00`);
  await expectText(
    tab.section('Features'),
    'blog.article.generate 2 75.0% 15.00 mail.send 1 25.0% 5.00',
  );
  await expectText(tab.section('Products'), 'blog 2 75.0% 15.00 No product');
  await tab.link(ada.id).click();
  await expectText(tab.title, ada.id);
});

test('an import can say that its credits were paid for', async () => {
  const tab = await asAdmin(openTab, wallet, '/import');
  await tab.page.getByLabel('In reports, these credits are').selectOption('Paid');
  const buffer = Buffer.from('user_id,credits\nusr_moved,100\n');
  await tab.page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
  await tab.button('Import 1 balance').click();
  await expectText(tab.main, 'Imported 1 balance');
  await tab.page.goto(`${wallet.url}/admin/balances?from=2031-03-01&to=2031-03-31`);
  await expectText(tab.row('Added'), '125.00 15.00 140.00');
});

test('a month in which the wallet was upgraded starts at the upgrade, and says so', async () => {
  await wallet.database.query(
    `INSERT INTO openings VALUES ('usr_old', 0, 0, '2031-03-31T21:00:00Z')`,
  );
  const path = '/balances?from=2031-03-01&to=2031-03-31';
  const tab = await asAdmin(openTab, wallet, path, { failsOnPurpose: true });
  await expectText(
    tab.main,
    'These figures count only from the upgrade on Mar 31, 2031, 21:00:00 UTC',
  );
  await expectText(tab.row('Spent'), '−10.00 −10.00 −20.00');
  await tab.button('Previous month').click();
  await expectText(tab.main, 'zoned and paid figures start at that upgrade');
});
