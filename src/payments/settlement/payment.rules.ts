import { MICROS_PER_CREDIT, smallest } from '../../common/amounts';
import {
  type Checkout,
  NeedsReview,
  type Payment,
  type PaymentStatus,
  type Reversal,
} from './payment';

/** What has been learnt about one payment. */
export interface PaymentNews {
  readonly checkout: Checkout;
  /** Which of the session's own events brought the news, if one did. */
  readonly event?: 'paid' | 'failed';
  /** All its refunds and disputes, read from Stripe after `readingCount` readings were stored. */
  readonly reading?: { readonly reversals: readonly Reversal[]; readonly readingCount: number };
}

/** The payment after the news, with what it is worth then. Old or repeated news changes nothing. */
export function withNews(
  known: Payment | undefined,
  news: PaymentNews,
  creditFromMs: number,
): Payment {
  const { isPaid, ...checkout } = news.checkout;
  // Metadata can be edited at Stripe; credits must still be taken from the wallet that got them.
  const basis = known && (known.status === 'credited' || !isPaid) ? known : checkout;
  const status = statusAfter(known?.status, news, creditFromMs);
  const reversals = news.reading?.reversals ?? known?.reversals ?? [];
  const refunds = reversals.filter(({ kind }) => kind === 'refund');
  const refundedCents = centsTaken(basis, refunds);
  const takenCents = centsTaken(basis, reversals);
  const wholeDollars = BigInt(basis.amountCents - takenCents) / 100n;
  return {
    ...basis,
    paymentIntentId: basis.paymentIntentId ?? checkout.paymentIntentId,
    status,
    reversals,
    readingCount: (known?.readingCount ?? 0) + (news.reading ? 1 : 0),
    refundedCents,
    disputedCents: takenCents - refundedCents,
    creditedMicros: status === 'credited' ? wholeDollars * MICROS_PER_CREDIT : 0n,
  };
}

function statusAfter(
  status: PaymentStatus | undefined,
  { checkout, event }: PaymentNews,
  creditFromMs: number,
): PaymentStatus {
  if (status === 'credited' || event === 'paid') return 'credited';
  if (checkout.isPaid) return checkout.createdAtMs >= creditFromMs ? 'credited' : 'skipped';
  if (status === 'skipped' || status === 'failed') return status;
  return event === 'failed' ? 'failed' : 'pending';
}

/** At most what was paid. An amount in the buyer's currency takes its share of the dollars. */
function centsTaken(
  { amountCents, buyerPrice }: Pick<Checkout, 'amountCents' | 'buyerPrice'>,
  reversals: readonly Reversal[],
): number {
  let cents = 0n;
  let buyerUnits = 0n;
  for (const { kind, id, amount, currency, takesMoney } of reversals) {
    if (!takesMoney) continue;
    if (currency === 'usd') cents += BigInt(amount);
    else if (currency === buyerPrice?.currency) buyerUnits += BigInt(amount);
    else throw new NeedsReview(`The ${kind} ${id} is in ${currency}, and the payment is not`);
  }
  if (buyerPrice && buyerUnits > 0n) {
    // Rounded up, once, so that a part of a cent never completes a dollar.
    const total = BigInt(buyerPrice.amount);
    cents += (buyerUnits * BigInt(amountCents) + total - 1n) / total;
  }
  return Number(smallest(cents, BigInt(amountCents)));
}

export function includesReversal(reversals: readonly Reversal[], wanted: Reversal): boolean {
  return reversals.some(
    ({ id, amount, takesMoney }) =>
      id === wanted.id && amount === wanted.amount && takesMoney === wanted.takesMoney,
  );
}

/**
 * Whether another reading was stored while this one was under way, and disagrees with it. No clock
 * can tell which of the two is newer, so Stripe has to be read again.
 */
export function isOvertaken(known: Payment | undefined, { reading }: PaymentNews): boolean {
  if (!reading || !known || known.readingCount === reading.readingCount) return false;
  return (
    known.reversals.length !== reading.reversals.length ||
    !reading.reversals.every((reversal) => includesReversal(known.reversals, reversal))
  );
}
