/**
 * Reads Stripe's objects as untrusted JSON. An event has the shape of its endpoint's API version,
 * whatever the SDK's types say, and only what passes these checks is stored.
 */
import { identifierFault, userIdFault } from '../../common/identifiers';
import { type Checkout, NeedsReview, type Price, type Reversal } from '../settlement/payment';

export type StripeObject = Readonly<Record<string, unknown>>;

export const TOPUP_TYPE = 'wallet_topup';

const LATEST_SECONDS = 253_402_300_799;

const DISPUTE_TAKES_MONEY = new Map<unknown, boolean>([
  ['warning_needs_response', false],
  ['warning_under_review', false],
  ['warning_closed', false],
  ['won', false],
  ['needs_response', true],
  ['under_review', true],
  ['lost', true],
  ['appeal_needs_response', true],
  ['appeal_under_review', true],
]);

export function asObject(value: unknown): StripeObject {
  return typeof value === 'object' && value !== null ? (value as StripeObject) : {};
}

/** An id or a type, also from an expanded object. Safe to store, to log and to put in a URL. */
export function tokenOf(value: unknown): string | null {
  const token = typeof value === 'string' ? value : asObject(value).id;
  return typeof token === 'string' && /^\w[\w.[\]-]{0,254}$/.test(token) ? token : null;
}

export function createdAtMs({ created }: StripeObject): number | undefined {
  return isWhole(created) && created <= LATEST_SECONDS ? created * 1000 : undefined;
}

export function isTopup(session: StripeObject): boolean {
  return asObject(session.metadata).type === TOPUP_TYPE;
}

/** Throws `NeedsReview` unless the session says whom to credit, and with how many dollars. */
export function readCheckout(session: StripeObject): Checkout {
  const sessionId = tokenOf(session.id);
  if (!sessionId) throw new NeedsReview('The session has no id');
  const { user_id: userId, product } = asObject(session.metadata);
  const fault = userId === undefined ? 'is missing' : userIdFault(userId);
  if (fault) throw new NeedsReview(`The session's metadata.user_id ${fault}`);
  return {
    sessionId,
    userId: userId as string,
    product: identifierFault(product) ? null : (product as string),
    paymentIntentId: tokenOf(session.payment_intent),
    isPaid: session.payment_status === 'paid',
    ...readTotal(session),
    // Of unknown age, it counts as old: only its own paid event credits it.
    createdAtMs: createdAtMs(session) ?? 0,
  };
}

function readTotal(session: StripeObject): Pick<Checkout, 'amountCents' | 'buyerPrice'> {
  const stated = readPrice(session.amount_total, session.currency);
  if (!stated) throw new NeedsReview('The session has no amount_total or no currency');
  // Before API 2025-03-31 the session states the buyer's price, and from then on the seller's.
  const conversion = asObject(session.currency_conversion);
  const presentment = asObject(session.presentment_details);
  const prices = [
    stated,
    readPrice(conversion.amount_total, conversion.source_currency),
    readPrice(presentment.presentment_amount, presentment.presentment_currency),
  ];
  const dollars = prices.slice(0, 2).find((price) => price?.currency === 'usd');
  if (!dollars) throw new NeedsReview(`The session is priced in ${stated.currency}, not in usd`);
  const buyerPrice = prices.find((price) => price && price.currency !== 'usd' && price.amount > 0);
  if (dollars.amount >= 1e12) throw new NeedsReview('The amount is more than a wallet can hold');
  return { amountCents: dollars.amount, buyerPrice: buyerPrice ?? null };
}

export function readReversal(kind: Reversal['kind'], object: StripeObject): Reversal {
  const id = tokenOf(object.id);
  const price = readPrice(object.amount, object.currency);
  if (!id || !price) throw new NeedsReview(`A ${kind} has no id, no amount or no currency`);
  // A refund counts from its start: money that is on its way back must not be spent meanwhile.
  const takesMoney =
    kind === 'refund'
      ? object.status !== 'failed' && object.status !== 'canceled'
      : (DISPUTE_TAKES_MONEY.get(object.status) ?? isWithdrawn(object));
  return { id, kind, chargeId: tokenOf(object.charge), ...price, takesMoney };
}

/** Counts movements, not amounts: after an exchange rate has moved, a won dispute nets no zero. */
function isWithdrawn({ balance_transactions: movements }: StripeObject): boolean {
  if (!Array.isArray(movements)) return false;
  const signs = movements.map((movement) => Math.sign(Number(asObject(movement).amount)) || 0);
  return signs.reduce((sum, sign) => sum + sign, 0) < 0;
}

function readPrice(amount: unknown, currency: unknown): Price | undefined {
  const isCurrency = typeof currency === 'string' && /^[a-z]{3}$/i.test(currency);
  return isWhole(amount) && isCurrency ? { amount, currency: currency.toLowerCase() } : undefined;
}

function isWhole(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
