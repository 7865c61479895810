import { bodyOf, createCustomer, eventually, startWallet, unique } from '../support';
import { startBrowser } from '../support/browser';
import { deliver, startStripe } from '../support/stripe';
import { turnOnAutoTopup } from '../support/stripe/auto-topup';
import { asAdmin, expectText, useTabs } from './staff-browser';

let browser, wallet, stripe;
const openTab = useTabs(() => browser);

beforeAll(async () => {
  stripe = await startStripe();
  const env = { ...stripe.env, WALLET_LEDGER_TIMEOUT_MS: '30000' };
  [browser, wallet] = await Promise.all([startBrowser(), startWallet({ env })]);
});

test('"I paid and have nothing": support is warned off crediting by hand, and rechecks', async () => {
  const user = await createCustomer(wallet, 1);
  const order = {
    user_id: user.id,
    amountDollars: 25,
    product: 'blog',
    returnUrl: 'https://a.test',
  };
  const { url } = await bodyOf(wallet.service.post('/io/wallet/topup-session', order));
  stripe.complete(stripe.sessionAt(url));

  const tab = await asAdmin(openTab, wallet, `/wallets/${user.id}`);
  await tab.button('Adjust balance').click();
  await expectText(tab.dialog, 'This user has 1 payment that may still be credited');
  await tab.link('recheck the payment').click();
  await expectText(tab.row(user.id), '$25.00 Not heard from');
  expect(await tab.axeFindings()).toEqual([]);

  await tab.button('Recheck', tab.row(user.id)).click();
  await tab.confirm('Recheck payment', { Reason: 'Ticket 80' });
  await expectText(tab.toast, `Added 25.00 credits to ${user.id}.`);
  await expectText(tab.row(user.id), '$25.00 Paid');
  expect(await user.balance()).toBe(26);
});

test('a wallet’s page has the terms and attempts of automatic top-up, and turns it off', async () => {
  const user = await createCustomer(wallet, 1);
  await turnOnAutoTopup(wallet, stripe, user.id, { outcome: 'insufficient_funds' });
  const read = () => bodyOf(wallet.service.get(`/io/wallet/auto-topup?user_id=${user.id}`));
  await eventually(async () => (await read()).status === 'paused');

  const tab = await asAdmin(openTab, wallet, `/wallets/${user.id}`);
  const panel = tab.section('Automatic top-up');
  await expectText(panel, 'it is charged US$20 for 20 credits');
  await expectText(panel, 'Failed The card was declined insufficient_funds');
  expect(await tab.axeFindings()).toEqual([]);
  await tab.button('Turn off').click();
  await tab.confirm('Turn it off', { Reason: 'Ticket 81' });
  await expectText(panel, 'Status Off');
  expect((await read()).status).toBe('off');
});

test('the Stripe page says when the endpoint sends thin events', async () => {
  await deliver(wallet, { id: unique('evt'), object: 'v2.core.event', type: 'v1.charge.refunded' });
  const tab = await asAdmin(openTab, wallet, '/stripe-events');
  await expectText(tab.page.getByRole('alert'), 'needs snapshot payloads');
});
