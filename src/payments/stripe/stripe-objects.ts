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

// Values of `metadata.type`.
export const TOPUP_TYPE = 'wallet_topup';
export const AUTO_TOPUP_TYPE = 'wallet_auto_topup';
export const SETUP_TYPE = 'wallet_auto_topup_setup';

/** A page in `setup` mode that its user has finished. */
export interface Setup {
  readonly userId: string;
  readonly sessionId: string;
  readonly setupIntentId: string;
}

export interface Card {
  readonly id: string;
  readonly brand: string;
  readonly last4: string;
}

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

/** An automatic top-up has no session: its intent stands in for one. */
export const isIntent = ({ object }: StripeObject): boolean => object === 'payment_intent';

/** A Checkout payment's own intent has the session's metadata, and so is never a top-up itself. */
export function isTopup(purchase: StripeObject, installationId: string): boolean {
  if (isIntent(purchase)) return isOwn(purchase, AUTO_TOPUP_TYPE, installationId);
  const isMadeHere = (makerOf(purchase) ?? installationId) === installationId;
  return isMadeHere && asObject(purchase.metadata).type === TOPUP_TYPE;
}

function isOwn(object: StripeObject, type: string, installationId: string): boolean {
  return asObject(object.metadata).type === type && makerOf(object) === installationId;
}

/** An order that a discount has made free needs no payment. */
export function isPaid(purchase: StripeObject): boolean {
  const { payment_status, mode, status, amount_total } = purchase;
  if (isIntent(purchase)) return status === 'succeeded';
  if (payment_status !== 'no_payment_required') return payment_status === 'paid';
  const isFree = mode === 'payment' && status === 'complete' && amount_total === 0;
  return isFree && makerOf(purchase) !== undefined;
}

/** Throws `NeedsReview` unless the purchase says whom to credit, and with how many credits. */
export function readCheckout(purchase: StripeObject): Checkout {
  const { amount: amount_total, currency } = purchase;
  const noun = isIntent(purchase) ? 'payment' : 'session';
  const buyer = readBuyer(purchase, noun);
  const { untaxedCents, ...total } = readTotal(
    isIntent(purchase) ? { amount_total, currency } : purchase,
  );
  return {
    ...buyer,
    ...total,
    orderedCredits:
      makerOf(purchase) === undefined ? wholeDollars(untaxedCents) : readOrder(purchase, noun),
    paymentIntentId: intentIdOf(purchase),
    isPaid: isPaid(purchase),
  };
}

export function intentIdOf(object: StripeObject): string | null {
  return tokenOf(isIntent(object) ? object : object.payment_intent);
}

/** `undefined` unless it is a finished setup page of this installation. */
export function readSetup(session: StripeObject, installationId: string): Setup | undefined {
  if (!isOwn(session, SETUP_TYPE, installationId) || session.status !== 'complete')
    return undefined;
  const { user_id: userId } = asObject(session.metadata);
  const [sessionId, setupIntentId] = [tokenOf(session), tokenOf(session.setup_intent)];
  if (!sessionId || !setupIntentId || userIdFault(userId)) return undefined;
  return { userId: userId as string, sessionId, setupIntentId };
}

/** `undefined` for one that has been detached from its customer, which is for good. */
export function readCard(paymentMethod: StripeObject): Card | undefined {
  const id = tokenOf(paymentMethod);
  if (!id || paymentMethod.customer === null) return undefined;
  const { brand, last4 } = asObject(paymentMethod.card);
  return { id, brand: tokenOf(brand) ?? 'unknown', last4: tokenOf(last4) ?? '' };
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
