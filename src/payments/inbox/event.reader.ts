import { createHash } from 'node:crypto';
import { type Checkout, NeedsReview, type Reversal } from '../settlement/payment';
import type { PaymentNews } from '../settlement/payment.rules';
import {
  asObject,
  createdAtMs,
  intentIdOf,
  isPaid,
  isTopup,
  makerOf,
  readCheckout,
  readRefundedTotal,
  readReversal,
  readSetup,
  type Setup,
  type StripeObject,
  tokenOf,
} from '../stripe/stripe-objects';

const SESSION_EVENT = /^checkout\.session\.(completed|async_payment_(succeeded|failed))$/;
const INTENT_EVENT = /^payment_intent\.(succeeded|payment_failed|processing|canceled)$/;
const CARD_EVENT = /^payment_method\.(detached|automatically_updated)$/;
const REVERSAL_EVENT = /^(charge\.refunded$|charge\.refund\.|refund\.|charge\.dispute\.)/;
/** Stripe's test of an endpoint, which is thin whatever the endpoint's payloads are. */
const PING = /^v2\.core\.event_destination\.ping$/;

/** What an event says, cut down to what applying it needs. */
export type EventNews = { readonly isLive?: boolean } & (
  | { readonly kind: 'none'; readonly reason: string }
  | ({ readonly kind: 'checkout'; readonly checkout: Checkout } & Pick<PaymentNews, 'event'>)
  | ({ readonly kind: 'unreadable'; readonly reason: string } & Pick<PaymentNews, 'event'>)
  | { readonly kind: 'setup'; readonly setup: Setup }
  // An automatic top-up that has not been paid, or a saved card, has changed.
  | { readonly kind: 'attempt'; readonly userId: string }
  | { readonly kind: 'card'; readonly isDetached: boolean }
  // Stripe is asked for the amounts, since events come in any order. The proof is for when it fails.
  | { readonly kind: 'reversal'; readonly chargeId: string | null; readonly proof?: Reversal }
);

export type NewsOf<Kind> = Extract<EventNews, { kind: Kind }>;

export interface StripeEvent {
  readonly id: string;
  readonly type: string;
  readonly objectId: string | null;
  readonly paymentIntentId: string | null;
  readonly news: EventNews;
}

/** Makes sense of any signed JSON. It never throws, or Stripe would resend the event for days. */
export function readEvent(payload: unknown, body: Buffer, installationId: string): StripeEvent {
  const event = asObject(payload);
  const object = asObject(asObject(event.data).object);
  const type = tokenOf(event.type) ?? 'unknown';
  const isLive = typeof event.livemode === 'boolean' ? event.livemode : undefined;
  return {
    id: tokenOf(event.id) ?? `unnamed_${createHash('sha256').update(body).digest('hex')}`,
    type,
    objectId: tokenOf(object.id),
    paymentIntentId: intentIdOf(object),
    news: { ...readNews(type, event, installationId), isLive },
  };
}

function readNews(type: string, event: StripeObject, installationId: string): EventNews {
  // A connected account writes its own metadata, and keeps the money.
  if (event.account) return nothing('It is from a connected account');
  if (event.object === 'v2.core.event' && !PING.test(type)) return nothing(THIN_EVENT);
  const object = asObject(asObject(event.data).object);
  if (SESSION_EVENT.test(type)) return readSessionNews(type, object, installationId);
  if (REVERSAL_EVENT.test(type)) return readReversalNews(type, object, createdAtMs(event) ?? 0);
  if (INTENT_EVENT.test(type))
    return readIntentNews({ ...object, object: 'payment_intent' }, installationId);
  if (CARD_EVENT.test(type)) return { kind: 'card', isDetached: type.endsWith('detached') };
  return nothing('The wallet does not use this type of event');
}

function readSessionNews(type: string, session: StripeObject, installationId: string): EventNews {
  const setup = readSetup(session, installationId);
  if (setup) return { kind: 'setup', setup };
  if (!isTopup(session, installationId)) return notOwn(session, installationId);
  if (session.payment_status === 'no_payment_required' && !isPaid(session)) {
    return nothing('Nothing was paid');
  }
  const event = type.endsWith('failed') ? 'failed' : isPaid(session) ? 'paid' : undefined;
  return unlessUnreadable<EventNews>(
    () => ({
      kind: 'checkout',
      checkout: { ...readCheckout(session), isPaid: event === 'paid' },
      event,
    }),
    (reason) => ({ kind: 'unreadable', reason, event }),
  );
}

function readIntentNews(intent: StripeObject, installationId: string): EventNews {
  if (!isTopup(intent, installationId))
    return nothing('It is not an automatic top-up of this wallet');
  return unlessUnreadable<EventNews>(
    () => {
      const checkout = readCheckout(intent);
      if (checkout.isPaid) return { kind: 'checkout', checkout, event: 'paid' };
      return { kind: 'attempt', userId: checkout.userId };
    },
    (reason) => ({ kind: 'unreadable', reason }),
  );
}

function readReversalNews(type: string, object: StripeObject, asOfMs: number): EventNews {
  const isCharge = type === 'charge.refunded';
  const chargeId = tokenOf(isCharge ? object.id : object.charge);
  if (!tokenOf(object.payment_intent) && (isCharge || !chargeId)) return nothing(NOT_A_TOPUP);
  const kind = type.startsWith('charge.dispute.') ? 'dispute' : 'refund';
  const proof = unlessUnreadable(
    () => (isCharge ? readRefundedTotal(object, asOfMs) : readReversal(kind, object, asOfMs)),
    () => undefined,
  );
  return { kind: 'reversal', chargeId, proof };
}

function notOwn(object: StripeObject, installationId: string): EventNews {
  const maker = tokenOf(makerOf(object)) ?? installationId;
  return nothing(maker === installationId ? NOT_A_TOPUP : `It is for the installation ${maker}`);
}

function unlessUnreadable<Read>(read: () => Read, otherwise: (reason: string) => Read): Read {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof NeedsReview)) throw error;
    return otherwise(error.message);
  }
}

export const THIN_EVENT =
  'Stripe sent a thin event, which holds no payment. The webhook endpoint needs snapshot payloads';

export const NOT_A_TOPUP = 'The payment is not a wallet top-up';

const nothing = (reason: string): EventNews => ({ kind: 'none', reason });
