import { bodyOf, type Wallet } from '../wallet';
import { deliver, type StripeStandIn } from '.';

export const TERMS = {
  threshold: 5,
  amountDollars: 20,
  monthlyLimitDollars: 100,
  product: 'blog',
  returnUrl: 'https://blog.example.com/billing',
};

/** The setup session of a new page. */
export async function offerAutoTopup(
  wallet: Wallet,
  stripe: StripeStandIn,
  userId: string,
  terms = {},
) {
  const body = { user_id: userId, ...TERMS, ...terms };
  return stripe.sessionAt(
    (await bodyOf(wallet.service.post('/io/wallet/auto-topup/session', body))).url,
  );
}

/** Turns automatic top-up on as a user would, and answers their card. `outcome` is the bank's. */
export async function turnOnAutoTopup(
  wallet: Wallet,
  stripe: StripeStandIn,
  userId: string,
  { outcome = 'succeeded', ...terms } = {},
) {
  const session = await offerAutoTopup(wallet, stripe, userId, terms);
  const { card, event } = stripe.saveCard(session, { outcome });
  await deliver(wallet, event);
  return card;
}
