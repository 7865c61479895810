import { startWallet } from '../support';
import { deliver, startStripe } from '../support/stripe';
import { turnOnAutoTopup } from '../support/stripe/auto-topup';
import { compare } from './comparison';
import { createJournal } from './workload/journal';

test('the comparison finds a card charged for nothing, one charged twice, and a need left unmet', async () => {
  const stripe = await startStripe();
  const wallet = await startWallet({ env: { ...stripe.env, WALLET_DEMO_DATA: 'false' } });
  const findings = async (graceMs?: number) =>
    Object.keys(await compare(createJournal(), wallet.database, { stripe, graceMs }));
  await turnOnAutoTopup(wallet, stripe, 'usr');
  expect(await findings()).toEqual([]);

  const second = stripe.add('payment_intents', 'pi', { ...stripe.intentsOf('usr')[0], id: 'pi_2' });
  const paid = stripe.decide(second, 'succeeded');
  expect(await findings()).toEqual(['payment not credited at its worth']);
  await deliver(wallet, paid);
  expect(await findings()).toEqual(['card charged without need']);

  stripe.fail(500, { path: '/payment_intents' });
  await turnOnAutoTopup(wallet, stripe, 'other');
  expect(await findings(0)).toContain('automatic top-up never made');
});
