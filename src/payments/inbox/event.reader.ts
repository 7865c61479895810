import { createHash } from 'node:crypto';
import { type Checkout, NeedsReview } from '../settlement/payment';
import type { PaymentNews } from '../settlement/payment.rules';
import {
  asObject,
  isTopup,
  readCheckout,
  type StripeObject,
  tokenOf,
} from '../stripe/stripe-objects';

const SESSION_EVENT = /^checkout\.session\.(completed|async_payment_(succeeded|failed))$/;
const REVERSAL_EVENT = /^(charge\.refunded$|charge\.refund\.|refund\.|charge\.dispute\.)/;

/** What an event says, cut down to what applying it needs. */
export type EventNews = { readonly isLive?: boolean } & (
  | { readonly kind: 'none'; readonly reason: string }
  | ({ readonly kind: 'checkout'; readonly checkout: Checkout } & Pick<PaymentNews, 'event'>)
  | ({ readonly kind: 'unreadable'; readonly reason: string } & Pick<PaymentNews, 'event'>)
  // Only that something changed: Stripe is asked for the amounts, since events come in any order.
  | { readonly kind: 'reversal'; readonly chargeId: string | null }
);

export interface StripeEvent {
  readonly id: string;
  readonly type: string;
  readonly objectId: string | null;
  readonly paymentIntentId: string | null;
  readonly news: EventNews;
}

/** Makes sense of any signed JSON. It never throws, or Stripe would resend the event for days. */
export function readEvent(payload: unknown, body: Buffer): StripeEvent {
  const event = asObject(payload);
  const object = asObject(asObject(event.data).object);
  const type = tokenOf(event.type) ?? 'unknown';
  const isLive = typeof event.livemode === 'boolean' ? event.livemode : undefined;
  return {
    id: tokenOf(event.id) ?? `unnamed_${createHash('sha256').update(body).digest('hex')}`,
    type,
    objectId: tokenOf(object.id),
    paymentIntentId: tokenOf(object.payment_intent),
    // A connected account writes its own metadata, and keeps the money.
    news: event.account
      ? nothing('It is from a connected account')
      : { ...readNews(type, object), isLive },
  };
}

function readNews(type: string, object: StripeObject): EventNews {
  if (SESSION_EVENT.test(type)) return readSessionNews(type, object);
  if (!REVERSAL_EVENT.test(type)) return nothing('The wallet does not use this type of event');
  const chargeId = tokenOf(type === 'charge.refunded' ? object.id : object.charge);
  if (tokenOf(object.payment_intent) || (chargeId && type !== 'charge.refunded')) {
    return { kind: 'reversal', chargeId };
  }
  return nothing(NOT_A_TOPUP);
}

function readSessionNews(type: string, session: StripeObject): EventNews {
  if (!isTopup(session)) return nothing(NOT_A_TOPUP);
  const isPaid = session.payment_status === 'paid';
  if (session.payment_status === 'no_payment_required') return nothing('Nothing was paid');
  const event = type.endsWith('failed') ? 'failed' : isPaid ? 'paid' : undefined;
  try {
    const checkout = { ...readCheckout(session), isPaid: event === 'paid' };
    return { kind: 'checkout', checkout, event };
  } catch (error) {
    if (!(error instanceof NeedsReview)) throw error;
    return { kind: 'unreadable', reason: error.message, event };
  }
}

export const NOT_A_TOPUP = 'The payment is not a wallet top-up';

const nothing = (reason: string): EventNews => ({ kind: 'none', reason });
