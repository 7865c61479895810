/**
 * Reads Stripe's objects as untrusted JSON. An event has the shape of its endpoint's API version,
 * whatever the SDK's types say, and only what passes these checks is stored.
 */
import { identifierFault, userIdFault } from '../../common/identifiers';
import {
  type Checkout,
  NeedsReview,
  type Price,
  type Reversal,
  wholeDollars,
} from '../settlement/payment';
import { shareOf } from '../settlement/reversal.rules';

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

/** The installation that made it. Sessions from 1.0.0 and from earlier systems name none. */
export function makerOf(object: StripeObject): unknown {
  return asObject(object.metadata).wallet_installation;
}

export function isTopup(session: StripeObject, installationId: string): boolean {
  const isOwn = (makerOf(session) ?? installationId) === installationId;
  return isOwn && asObject(session.metadata).type === TOPUP_TYPE;
}

/** An order that a discount has made free needs no payment. */
export function isPaid(session: StripeObject): boolean {
  const { payment_status, mode, status, amount_total } = session;
  if (payment_status !== 'no_payment_required') return payment_status === 'paid';
  const isFree = mode === 'payment' && status === 'complete' && amount_total === 0;
  return isFree && makerOf(session) !== undefined;
}

/** Throws `NeedsReview` unless the session says whom to credit, and with how many credits. */
export function readCheckout(session: StripeObject): Checkout {
  const buyer = readBuyer(session, 'session');
  const { untaxedCents, ...total } = readTotal(session);
  return {
    ...buyer,
    ...total,
    orderedCredits:
      makerOf(session) === undefined ? wholeDollars(untaxedCents) : readOrder(session, 'session'),
    paymentIntentId: tokenOf(session.payment_intent),
    isPaid: isPaid(session),
  };
}

function readBuyer(object: StripeObject, noun: string) {
  const sessionId = tokenOf(object.id);
  if (!sessionId) throw new NeedsReview(`The ${noun} has no id`);
  const { user_id: userId, product } = asObject(object.metadata);
  const fault = userId === undefined ? 'is missing' : userIdFault(userId);
  if (fault) throw new NeedsReview(`The ${noun}'s metadata.user_id ${fault}`);
  return {
    sessionId,
    userId: userId as string,
    product: identifierFault(product) ? null : (product as string),
    // Of unknown age, it counts as old: only its own paid event credits it.
    createdAtMs: createdAtMs(object) ?? 0,
  };
}

function readOrder(object: StripeObject, noun: string): number {
  const { wallet_credits: credits } = asObject(object.metadata);
  if (typeof credits === 'string' && /^[1-9]\d{0,5}$/.test(credits)) return Number(credits);
  throw new NeedsReview(`The ${noun}'s metadata.wallet_credits is not a number of credits`);
}

function readTotal(session: StripeObject) {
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

  // The tax is in the stated currency, so it takes its share of the dollars.
  const tax = asObject(session.total_details).amount_tax ?? 0;
  if (!isWhole(tax) || tax > stated.amount) {
    throw new NeedsReview('The session’s amount_tax is not a part of its total');
  }
  const untaxed = { part: BigInt(stated.amount - tax), whole: BigInt(stated.amount) };
  return {
    amountCents: dollars.amount,
    untaxedCents: Number(shareOf(BigInt(dollars.amount), untaxed)),
    buyerPrice: buyerPrice ?? null,
  };
}

/** What a charge says that its refunds add up to. */
export function readRefundedTotal(charge: StripeObject, asOfMs: number): Reversal {
  const { id, amount_refunded: amount, currency } = charge;
  return { ...readReversal('refund', { id, charge: id, amount, currency }, asOfMs), isTotal: true };
}

export function readReversal(
  kind: Reversal['kind'],
  object: StripeObject,
  asOfMs: number,
): Reversal {
  const id = tokenOf(object.id);
  const price = readPrice(object.amount, object.currency);
  if (!id || !price) throw new NeedsReview(`A ${kind} has no id, no amount or no currency`);
  // A refund counts from its start: money that is on its way back must not be spent meanwhile.
  const takesMoney =
    kind === 'refund'
      ? object.status !== 'failed' && object.status !== 'canceled'
      : (DISPUTE_TAKES_MONEY.get(object.status) ?? isWithdrawn(object));
  const isInquiry = tokenOf(object.status)?.startsWith('warning_');
  return { id, kind, chargeId: tokenOf(object.charge), ...price, takesMoney, isInquiry, asOfMs };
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
