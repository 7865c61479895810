import { eventually, runCommand, startWallet } from '../support';
import { startStripe } from '../support/stripe';
import { turnOnAutoTopup } from '../support/stripe/auto-topup';

test('verify holds payments against their entries, and automatic top-ups against their payments', async () => {
  const stripe = await startStripe();
  const wallet = await startWallet({ env: stripe.env });
  const verify = () => runCommand(['verify'], { DATABASE_URL: wallet.database.url });
  await turnOnAutoTopup(wallet, stripe, 'ada');
  await eventually(async () => (await wallet.balance('ada')) === 20);
  expect(await verify()).toMatchObject({ code: 0 });

  await wallet.database.query(`
    UPDATE payments SET credited_micros = 1; UPDATE auto_topup_attempts SET status = 'failed'`);
  const { code, stdout } = await verify();
  expect(code).toBe(1);
  expect(stdout).toMatch(/"ada": payment pi_\w+ does not agree with its entries/);
  expect(stdout).toMatch(/"ada": automatic top-up try_\w+ does not agree with its payment/);
});
