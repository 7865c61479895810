import { act, read, startWithStaff } from '../../admin/staff';
import { ARTICLE, bodyOf, createCustomer, createProductKey, eventually } from '../../support';
import { startBrowser } from '../../support/browser';
import { inspect } from '../inspect';
import { tabThrough } from '../tab-through';
import { asAdmin, expectText, useTabs } from '../staff-browser';

let browser, wallet, hire;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, { wallet, hire }] = await Promise.all([startBrowser(), startWithStaff()]);
});

test('"Why was I refused?"', async () => {
  const user = await createCustomer(wallet, 10);
  const cap = { user_id: user.id, credits: 3, period: 'month' };
  await bodyOf(wallet.service.put('/io/wallet/caps/monthly', cap));
  await user.deduct({ count: 2 });
  await user.hold({ count: 1 });
  await user.deduct({ count: 4 });
  await bodyOf(act(await hire('support'), user.id, 'suspend', { reason: 'A stolen card' }));
  const { request_id: requestId } = (await user.deduct()).body;
  await eventually(async () => {
    expect((await read(wallet, 'search', { q: requestId })).refusals).toHaveLength(1);
  });

  const tab = await asAdmin(openTab, wallet);
  await tab.search(requestId);
  await expectText(tab.section('Refused in this request'), 'suspended');
  await inspect(tab, 'refused-request');
  await tab.link(user.id).press('Enter');
  await expectText(tab.main, 'The wallet was suspended by Staff member');
  await expectText(tab.main, '“A stolen card”');
  await expectText(tab.main, 'The cap “monthly” is used up');
  await expectText(tab.section('Refused lately'), 'It cost 4.00, which would pass the cap');
  await inspect(tab, 'refusals');
  await tabThrough(tab);
});

test('"Is this key still in use, and who changed that price?"', async () => {
  const [used, idle] = [await createProductKey(wallet), await createProductKey(wallet)];
  const user = await createCustomer(wallet, 1, used.caller);
  await user.deduct();
  const admin = await hire('admin');
  await bodyOf(act(admin, user.id, 'grants', { credits: 5, reason: 'Goodwill' }));
  await bodyOf(
    admin.put(`/admin/api/rates/${ARTICLE}`, { label: 'Article', credits: 2, unit: 'article' }),
  );
  await eventually(async () => {
    const { items } = await read(wallet, 'keys');
    expect(items.map((key) => key.last_used_at)).toEqual([null, expect.any(String)]);
  });

  const tab = await asAdmin(openTab, wallet, '/keys');
  await expectText(tab.row(idle.product), 'No use seen');
  expect(await tab.row(used.product).locator('time').count()).toBe(1);
  await inspect(tab, 'used-keys');
  await tab.visit('Audit log');
  await expectText(tab.row(ARTICLE).first(), 'Staff member');
  await tab.search(user.id);
  await tab.link('Grant', tab.row('Goodwill')).click();
  await expectText(tab.main, 'Made by Staff member');
});
