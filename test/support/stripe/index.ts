import Stripe from 'stripe';
import { afterFile } from '../cleanup';
import { bodyOf, type Wallet } from '../wallet';
import { serveStripe, WEBHOOK_SECRET } from './server';

export { STRIPE_WORDS } from './api';
export { BUYER, eventOf } from './store';
export { STRIPE_KEY, WEBHOOK_SECRET } from './server';

export type StripeStandIn = Awaited<ReturnType<typeof startStripe>>;

/**
 * Starts the stand-in. It sends no event by itself, so a test decides which arrive, and when:
 *
 *     const wallet = await startWallet({ env: stripe.env });
 *     const { session, event } = stripe.pay('usr_1', 25);
 *     await deliver(wallet, event);
 *     await deliver(wallet, stripe.refund(session, 500).event);
 */
export async function startStripe() {
  const stripe = await serveStripe();
  afterFile(stripe.close);
  return stripe;
}

/** A `Stripe-Signature` header, made by Stripe's own SDK. */
export function sign(payload: string, { secret = WEBHOOK_SECRET, ageSeconds = 0 } = {}) {
  const timestamp = Math.floor(Date.now() / 1000) - ageSeconds;
  return Stripe.webhooks.generateTestHeaderString({ payload, secret, timestamp });
}

/** Posts a signed event, or signed text, and gives the answer. */
export function postEvent(wallet: Wallet, event, signing?: Parameters<typeof sign>[1]) {
  const payload = typeof event === 'string' ? event : JSON.stringify(event, null, 2);
  const headers = { 'stripe-signature': sign(payload, signing) };
  return wallet.anonymous.post('/io/wallet/webhook', payload, { raw: true, headers });
}

/** Posts signed events one after another. Throws unless each gets a 200. */
export async function deliver(wallet: Wallet, ...events) {
  for (const event of events) await bodyOf(postEvent(wallet, event));
}

/** The event as staff see it, if it is among the latest hundred. */
export async function storedEvent(wallet: Wallet, { id }: { id: string }) {
  const { items } = await bodyOf(wallet.admin.get('/admin/api/stripe-events?limit=100'));
  return items.find((item) => item.id === id);
}
