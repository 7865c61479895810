import { deplete } from '../events/feed';
import { answerWith, ON_LOOPBACK, register, startReceiver, verified } from '../events/receiver';
import { bodyOf, createCustomer, eventually, freezeClock, startWallet } from '../support';
import { startBrowser } from '../support/browser';
import { inspect } from './inspect';
import { asAdmin, expectText, useTabs } from './staff-browser';

const Reason = 'For the blog';

let browser, wallet;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  const env = { ...ON_LOOPBACK, WALLET_LOW_BALANCE: '0.5' };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
  await freezeClock(wallet.database);
}, 120_000);

async function takeSecret(tab) {
  const secret = await tab.dialog.locator('.secret').innerText();
  await tab.button('Done').click();
  return secret;
}

test('an admin adds an endpoint, tests it, rotates its secret, edits it and deletes it', async () => {
  const receiver = await startReceiver();
  const tab = await asAdmin(openTab, wallet);
  await tab.visit('Endpoints');
  await tab.button('Add endpoint').click();
  await tab.dialog.getByLabel('Events').selectOption('some');
  await tab.dialog.getByLabel('balance.low').check();
  await inspect(tab, 'new-endpoint');
  await tab.confirm('Add endpoint', { URL: receiver.url, Reason });
  const secret = await takeSecret(tab);
  await expectText(tab.row(receiver.url), 'Enabled balance.low 0');
  await inspect(tab, 'endpoints');

  await tab.link(receiver.url).click();
  await tab.button('Send a test').click();
  await expectText(tab.main, 'delivered: the endpoint answered 204');
  expect(verified(secret, receiver.requests[0]).type).toBe('endpoint.test');

  await tab.button('Rotate').click();
  await tab.confirm('Rotate secret', { Reason });
  const rotated = await takeSecret(tab);
  await expectText(tab.main, 'Old secret ends');
  receiver.answer = answerWith(401);
  await tab.button('Send a test').click();
  await expectText(tab.main, 'not delivered The endpoint answered 401');
  expect(verified(rotated, receiver.requests[1]).type).toBe('endpoint.test');

  await tab.button('Edit').click();
  await tab.dialog.getByLabel('Events').selectOption('all');
  await tab.confirm('Save endpoint', { Reason });
  await expectText(tab.main, 'Events All');
  await tab.button('Delete').click();
  await tab.confirm('Delete endpoint', { Reason });
  await expectText(tab.main, 'No endpoint yet');
}, 120_000);

test('staff see why a delivery failed, enable its endpoint and replay it', async () => {
  const receiver = await startReceiver(answerWith(410));
  const endpoint = await register(wallet, receiver.url, { types: ['balance.depleted'] });
  const user = await deplete(wallet);
  await endpoint.expectLatest({ response_status: 410 });
  const tab = await asAdmin(openTab, wallet, `/endpoints/${endpoint.id}`);
  await expectText(tab.main, 'It answered 410 Gone');
  await expectText(tab.row(user.id), 'Pending The endpoint answered 410 1');
  await inspect(tab, 'endpoint');

  receiver.answer = answerWith(200);
  await tab.button('Enable').click();
  await tab.confirm('Enable endpoint', { Reason });
  await tab.button('Replay failures').click();
  await tab.confirm('Send again', { Reason });
  await expectText(tab.toast, '1 event will be sent now');
  await endpoint.expectLatest({ status: 'delivered' });
  await tab.button('Refresh').click();
  await expectText(tab.row(user.id), 'Delivered 2');

  await tab.button('Replay').click();
  await tab.confirm('Send again', { Reason });
  await eventually(() => receiver.requests.length === 3);
  await tab.section('Deliveries').getByLabel('Status').selectOption('failed');
  await expectText(tab.main, 'No delivery has this status');
}, 120_000);

test("a wallet's page shows its threshold, which an admin sets and clears", async () => {
  const user = await createCustomer(wallet, 10);
  const tab = await asAdmin(openTab, wallet, `/wallets/${user.id}`);
  await expectText(tab.main, 'falls to 0.50, the default.');
  await tab.button('Set threshold').click();
  await tab.confirm('Save threshold', { Credits: '2.25', Reason });
  await expectText(tab.main, 'falls to 2.25.');
  expect((await bodyOf(wallet.admin.get(`/admin/api/wallets/${user.id}/alerts`))).low_balance).toBe(
    2.25,
  );
  await inspect(tab, 'threshold');
  await tab.button('Set threshold').click();
  await tab.confirm('Save threshold', { Credits: '', Reason });
  await expectText(tab.main, 'falls to 0.50, the default.');
}, 120_000);
