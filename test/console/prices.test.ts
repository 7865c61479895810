import { createRate, listedRate, ratePath, TIERED } from '../rates/models';
import { bodyOf, createCustomer, freezeClock, startWallet } from '../support';
import { startBrowser } from '../support/browser';
import { inspect } from './inspect';
import { asAdmin, expectText, type Tab, useTabs } from './staff-browser';

let browser, wallet;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  [browser, wallet] = await Promise.all([
    startBrowser(),
    startWallet({ env: { WALLET_LEDGER_TIMEOUT_MS: '30000' } }),
  ]);
});

const open = (path: string, options?) => asAdmin(openTab, wallet, path, options);
const pageOf = (feature: string) => `/rates/history?${new URLSearchParams({ feature })}`;

async function filter({ main }: Tab, label: string, value: string) {
  await main.getByLabel(label, { exact: true }).fill(value);
  await main.getByLabel(label, { exact: true }).blur();
}

test('parts and a tier are typed by the million, tried on a call and saved exactly', async () => {
  const tab = await open('/rates');
  await tab.button('Add rate').click();
  await tab.fill({ Feature: 'test.Chat/v1', Label: 'Chat', Unit: 'call' });
  await tab.button('Add a part').click();
  await tab.button('Add a part').click();
  await tab.fill({
    'Part 1': 'input',
    'Price 1': '1.2500001',
    'Part 2': 'output',
    'Price 2': '10',
  });
  await expectText(tab.dialog, 'at most 6 decimals');
  await tab.fill({ 'Price 1': '1.25', 'Count of input': '250000', 'Count of output': '3000' });
  await expectText(tab.dialog, 'This call costs 0.3425');

  await tab.button('Add a tier').click();
  await tab.fill({ Above: '200000', 'Price of input': '2.5', 'Price of output': '15' });
  await tab.dialog.getByRole('checkbox', { name: 'input' }).check();
  await expectText(tab.dialog, 'This call costs 0.67');
  await tab.dialog.getByLabel('Parts are priced').selectOption('Per unit');
  expect(await tab.dialog.getByLabel('Price 1').inputValue()).toBe('0.00000125');
  await inspect(tab, 'rate-parts');
  await tab.confirm('Save rate', { Reason: 'Launch' });

  await expectText(tab.row('test.Chat/v1'), 'input 1.25, output 10.00 per million');
  expect(await listedRate(wallet, 'test.Chat/v1')).toMatchObject({
    credits: 0,
    parts: { input: 0.00000125, output: 0.00001 },
    tiers: [{ above: 200_000, of: ['input'], parts: { input: 0.0000025, output: 0.000015 } }],
  });
}, 120_000);

test('a change is scheduled in the reader’s zone, edited and cancelled', async () => {
  const feature = await createRate(wallet);
  const tab = await open(pageOf(feature), { timezoneId: 'Asia/Tokyo' });
  await tab.button('Edit').click();
  await tab.confirm('Save rate', {
    'Price 3': '12',
    'Takes effect': '2999-02-01T09:00',
    Reason: 'Costs rise',
  });
  const scheduled = tab.section('Scheduled changes');
  await expectText(scheduled, 'output 10.00 → 12.00');
  await inspect(tab, 'rate');
  await tab.button('Edit', scheduled).click();
  await tab.confirm('Save rate', { 'Price 3': '11', Reason: 'Less so' });
  expect(await bodyOf(wallet.admin.get(ratePath(feature)))).toMatchObject({
    current: TIERED,
    scheduled: [
      {
        effective_at: '2999-02-01T00:00:00.000Z',
        parts: { output: 0.000011 },
        tiers: TIERED.tiers,
      },
    ],
  });

  await expectText(scheduled, 'output 10.00 → 11.00');
  await tab.button('Cancel', scheduled).click();
  await tab.confirm('Cancel the change', { Reason: 'Not after all' });
  await expectText(tab.section('History'), 'Cancelled the change for Feb 1, 2999');
  expect((await bodyOf(wallet.admin.get(ratePath(feature)))).scheduled).toEqual([]);
}, 120_000);

test('a label saved from a stale page does not undo a newer price', async () => {
  const feature = await createRate(wallet, { credits: 1 });
  const tab = await open(pageOf(feature), { failsOnPurpose: true });
  await tab.button('Edit').click();
  await bodyOf(wallet.admin.put(ratePath(feature), { credits: 0.0000025 }));
  await tab.fill({ Label: 'Renamed', Reason: 'Clearer' });
  await tab.button('Save rate').click();
  await expectText(tab.dialog, 'This rate has changed since you read it');
  await tab.button('Cancel', tab.dialog).click();

  await expectText(tab.main, '0.0000025 per unit');
  await tab.button('Edit').click();
  await tab.confirm('Save rate', { Label: 'Renamed', Reason: 'Clearer' });
  expect(await listedRate(wallet, feature)).toMatchObject({ label: 'Renamed', credits: 0.0000025 });
});

test('an import of 3,000 models is previewed as what would change, and one is then easy to find', async () => {
  const chat = { mode: 'chat', input_cost_per_token: 2e-6, output_cost_per_token: 8e-6 };
  const list = Object.fromEntries(
    Array.from({ length: 3000 }, (_, index) => [`model-${index}`, chat]),
  );
  await bodyOf(wallet.admin.post('/admin/api/imports/prices?models=model-7', list));
  const tab = await open('/rates/import');
  const buffer = Buffer.from(JSON.stringify({ ...list, 'free-model': { mode: 'chat' } }));
  await filter(tab, 'Markup, %', '25');
  await tab.page
    .getByLabel('Price list')
    .setInputFiles({ name: 'prices.json', mimeType: 'application/json', buffer });
  await expectText(tab.section('Preview'), 'New 2,999 Changed 1 Unchanged 0 Skipped 1');
  await expectText(tab.section('Prices that change'), 'ai.model-7 input 2.00 → 2.50');
  await expectText(tab.section('Skipped models'), 'would be free');
  await inspect(tab, 'price-import');
  expect(await listedRate(wallet, 'ai.model-2999')).toBeUndefined();

  await tab.button('Set 3,000 rates').click();
  await tab.link('See the imported rates').click();
  await expectText(tab.main, '3,000 rates');
  expect(await tab.main.locator('tbody tr').count()).toBe(25);
  await filter(tab, 'Feature or label', 'MODEL-2999');
  await expectText(tab.row('ai.model-2999'), 'input 2.50, output 10.00 per million');
  await inspect(tab, 'rates-found');
}, 120_000);

test('"Where did my credits go last week?"', async () => {
  const clock = await freezeClock(wallet.database, Date.parse('2030-05-06T23:30:00Z'));
  const feature = await createRate(wallet, { parts: { input: 0.001, output: 0.01 } });
  const user = await createCustomer(wallet, 20);
  await bodyOf(user.deduct({ count: 7, member: 'ada' }));
  await clock.advance(2 * 86_400);
  const call = { feature, usage: { input: 1200, output: 300 }, member: 'bob' };
  const { holdId } = await bodyOf(
    user.hold({ ...call, description: 'Summarise the contract', metadata: { thread: 't_81' } }),
  );
  await bodyOf(user.capture(holdId, { usage: { input: 1200, output: 1380 }, partial: true }));

  const tab = await open(`/wallets/${user.id}`, { timezoneId: 'Europe/Paris' });
  await filter(tab, 'From', '2030-05-07');
  await filter(tab, 'To', '2030-05-13');
  await expectText(tab.section('Spending'), '20.00 credits, net of refunds, from May 7 to May 13');
  await tab.page.getByLabel('Break down by').selectOption('Member');
  await expectText(tab.section('Spending'), 'bob');
  await tab.page.locator('.recharts-bar path').nth(1).waitFor();
  await inspect(tab, 'spending');

  await filter(tab, 'Member', 'bob');
  await expectText(tab.section('Spending'), '13.00 credits');
  await expectText(tab.section('History'), '2.00 unpaid Summarise the contract');
  expect(await tab.section('History').innerText()).not.toContain('by ada');
  await tab.link(`Charge: ${feature}`).click();
  await expectText(
    tab.section('Details'),
    'Member bob Count 1 Usage 1,200 input, 1,380 output Unpaid 2.00',
  );
  await expectText(tab.section('Details'), 'thread: t_81');
}, 120_000);
