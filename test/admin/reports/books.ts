import { ARTICLE, eventually, freezeClock, runCommand, type Wallet } from '../../support';
import { startStripe } from '../../support/stripe';
import { startWithStaff } from '../staff';

export const QUARTER_HOUR = 900;

/** An empty ledger with Stripe, whose clock stands at `time`. One use of `ARTICLE` costs 1. */
export async function startBooks(time: string) {
  const stripe = await startStripe();
  const { wallet } = await startWithStaff({ ...stripe.env, WALLET_DEMO_DATA: 'false' });
  const clock = await freezeClock(wallet.database, Date.parse(time));
  await wallet.setRate(ARTICLE, 1);
  return { wallet, stripe, clock };
}

/** One kind's figures, of which those not given are 0. */
export function figures(given = {}) {
  const moved = { added: 0, spent: 0, refunded: 0, expired: 0, reversed: 0 };
  return { opening: 0, ...moved, closing: 0, ...given };
}

export const verify = (wallet: Wallet) =>
  runCommand(['verify'], { DATABASE_URL: wallet.database.url });

export const folded = (wallet: Wallet) =>
  eventually(async () => (await wallet.database.query('TABLE new_totals')).length === 0);
