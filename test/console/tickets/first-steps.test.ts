import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { bodyOf, startWallet } from '../../support';
import { startBrowser } from '../../support/browser';
import { requireTool } from '../../support/tools';
import { inspect } from '../inspect';
import { asAdmin, expectText, useTabs } from '../staff-browser';
import { tabThrough } from '../tab-through';

let browser, wallet;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  const env = { WALLET_DEMO_DATA: 'false' };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
  requireTool('curl', 'curl');
});

test('a new installation is led to its first charge, and then to Stripe', async () => {
  const tab = await asAdmin(openTab, wallet);
  const steps = tab.section('First steps');
  await tab.button('Add a rate').press('Enter');
  await tab.fill({
    Feature: 'chat.reply',
    Label: 'Reply',
    Credits: '2',
    Unit: 'reply',
    Reason: 'A first price',
  });
  await tab.page.keyboard.press('Enter');
  await expectText(steps, 'Set a rate Done');
  await inspect(tab, 'first-steps');
  await tabThrough(tab);

  await tab.button('Create a key').press('Enter');
  await tab.confirm('Create key', { Product: 'chat', Features: 'chat.*', Reason: 'Our product' });
  const key = await tab.dialog.locator('.secret').innerText();
  await tab.button('Done').click();
  await tab.button('Give trial credits').press('Enter');
  await tab.confirm('Grant credits', { Credits: '5', Reason: 'A trial' });

  const { stdout } = await promisify(exec)(await steps.locator('pre').innerText(), {
    env: { PATH: process.env.PATH, WALLET_KEY: key },
  });
  expect(JSON.parse(stdout)).toMatchObject({ allowed: true, balanceAfter: 3 });
  await tab.comeBack();
  await expectText(
    steps,
    'key Done Make a first charge Done Sell credits through Stripe In Stripe',
  );

  await tab.button('Hide').press('Enter');
  await tab.page.reload();
  await tab.section('Needs attention').waitFor();
  expect(await steps.count()).toBe(0);
});

test('a first rate that has parts gets a command with its usage', async () => {
  const fresh = await startWallet({ env: { WALLET_DEMO_DATA: 'false' } });
  await bodyOf(fresh.admin.put('/admin/api/rates/ai.small', { parts: { input: 0.000001 } }));
  const tab = await asAdmin(openTab, fresh);
  await expectText(tab.section('First steps'), '"feature":"ai.small","usage":{"input":1}');
});
