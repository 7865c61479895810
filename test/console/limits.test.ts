import { startLimited } from '../limits/limited';
import { bodyOf } from '../support';
import { startBrowser } from '../support/browser';
import { asAdmin, expectText, NARROW, useTabs } from './staff-browser';

let browser, wallet, newUser;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, { wallet, newUser }] = await Promise.all([startBrowser(), startLimited()]);
});

const openWallet = ({ id }, options?) => asAdmin(openTab, wallet, `/wallets/${id}`, options);

test('a cap is added, looked into for a member, edited and deleted', async () => {
  const user = await newUser(50);
  await user.deduct({ count: 3, member: 'ann' });
  const tab = await openWallet(user, { failsOnPurpose: true });
  await tab.button('Add cap', tab.section('No caps')).click();
  const fields = { Name: 'team / week', Credits: '20', Member: '*', Features: 'blog.*, mail.send' };
  await tab.fill({ ...fields, 'Time zone': 'Mars/Olympus', Reason: 'Ticket 7' });
  await tab.dialog.getByLabel('Period').selectOption('Week');
  await tab.button('Save cap').click();
  await expectText(tab.dialog, 'which Mars/Olympus is not');
  expect(await tab.axeFindings()).toEqual([]);
  await tab.confirm('Save cap', { 'Time zone': 'Asia/Tokyo' });

  const caps = tab.section('Caps');
  await expectText(caps, 'team / week 20.00 a week, Asia/Tokyo Each member · blog.*, mail.send');
  await caps.getByLabel('Look up a member').fill('ann');
  await expectText(caps, 'ann has spent 3.00 under team / week, and has 17.00 left.');

  await tab.button('Edit', caps).click();
  await tab.confirm('Save cap', { Credits: '3', Member: '', Reason: 'Ticket 8' });
  await expectText(caps, '3.00 Reached');
  expect(await user.caps()).toMatchObject([{ member: null, features: ['blog.*', 'mail.send'] }]);

  await tab.button('Delete', caps).click();
  await tab.confirm('Delete cap', { Reason: 'Ticket 9' });
  await tab.section('No caps').waitFor();
  expect(await user.caps()).toEqual([]);
});

test('editing an allowance keeps the terms that were not touched, and the page fits a phone', async () => {
  const user = await newUser();
  const terms = { period: 'month', starts_at: '2035-01-03T09:15:42.123Z', rollover_credits: 2.5 };
  await bodyOf(user.setAllowance('pro', { credits: 10, ...terms }));
  await bodyOf(user.setCap('daily', { credits: 4, member: '*' }));
  const tab = await openWallet(user, { timezoneId: 'Asia/Kathmandu' });
  await tab.button('Edit', tab.section('Allowances')).click();
  expect(await tab.dialog.getByLabel('Starts').inputValue()).toBe('2035-01-03T15:00');
  await tab.confirm('Save allowance', {
    Credits: '12',
    Ends: '2036-01-01T05:45',
    Reason: 'Ticket 7',
  });
  await expectText(tab.main, 'Balance 12.00');
  expect(await user.allowances()).toMatchObject([
    { ...terms, ends_at: '2036-01-01T00:00:00.000Z' },
  ]);

  await tab.page.setViewportSize(NARROW);
  expect(await tab.page.evaluate('document.documentElement.scrollWidth')).toBe(NARROW.width);
  expect(await tab.axeFindings()).toEqual([]);

  await tab.button('Delete', tab.section('Allowances')).click();
  await tab.confirm('Delete allowance', { Reason: 'Ticket 8' });
  await tab.button('Add allowance', tab.section('No allowances')).click();
  await tab.confirm('Save allowance', { Name: 'goodwill', Credits: '1', Reason: 'Ticket 9' });
  await expectText(tab.main, 'Balance 13.00');
});
