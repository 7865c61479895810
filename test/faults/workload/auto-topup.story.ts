import { eventOf } from '../../support/stripe';
import type { Stage } from './stories';

const WALLETS = 6;

/** Nothing but their cards funds these wallets, and no charge of theirs is above the threshold. */
const TERMS = {
  threshold: 4,
  amountDollars: 10,
  monthlyLimitDollars: 100_000_000,
  product: 'test',
  returnUrl: 'https://test.example.com',
};

/** A burst of charges on a wallet that tops itself up, while Stripe loses replies and keys. */
export async function autoTopup({ random, writer, stripe, newKey, make }: Stage) {
  const userId = `auto_${random.between(1, WALLETS)}`;
  const wantsPage = random.chance(0.1);
  const outcome = random.chance(0.9) ? 'succeeded' : 'insufficient_funds';
  const lostPath = random.chance(0.2) && random.pick(['/payment_intents', '/confirm']);
  const charges = Array.from({ length: 4 }, () =>
    writer.charge(userId, newKey(), random.credits(4)),
  );

  if (wantsPage && random.chance(0.5)) {
    await writer.set('product', 'DELETE', `/io/wallet/auto-topup?user_id=${userId}`);
  }
  const last = stripe.intentsOf(userId).at(-1);
  if (wantsPage || !last || last.last_payment_error) {
    const url = await writer.openPage('auto-topup/session', { user_id: userId, ...TERMS });
    if (url) await writer.sendEvent(stripe.saveCard(stripe.sessionAt(url), { outcome }).event);
  }
  // Twice, since Stripe's SDK sends a request again when its connection breaks.
  if (lostPath) stripe.loseReplies({ path: lostPath, times: 2 });
  stripe.forgetKeys();
  await Promise.all(charges.map(make));
  if (last?.status === 'succeeded')
    await writer.sendEvent(eventOf('payment_intent.succeeded', last));
}
