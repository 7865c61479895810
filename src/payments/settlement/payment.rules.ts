import { MICROS_PER_CREDIT } from '../../common/amounts';
import type { Checkout, Payment, PaymentStatus, Reading, Reversal } from './payment';
import { includesReversal, shareOf, shareTaken, withProof } from './reversal.rules';

/** What has been learnt about one payment. */
export interface PaymentNews {
  readonly checkout: Checkout;
  /** What has just happened to the session itself, if that is the news. */
  readonly event?: 'open' | 'paid' | 'failed';
  /** Made after the payment's reversals had been stored `readingCount` times. */
  readonly reading?: Reading & { readonly readingCount: number };
  /** What signed events say of its reversals, while Stripe cannot be asked. */
  readonly proofs?: readonly Reversal[];
}

/** The payment after the news, with what it is worth then. Old or repeated news changes nothing. */
export function withNews(
  known: Payment | undefined,
  news: PaymentNews,
  creditFromMs: number,
): Payment {
  const { isPaid, ...checkout } = news.checkout;
  // Metadata can be edited at Stripe; credits must still be taken from the wallet that got them.
  const isFixed = known?.status === 'credited' || (!isPaid && known?.status !== 'open');
  const basis = known && isFixed ? known : checkout;
  const status = statusAfter(known?.status, news, creditFromMs);
  const before = known?.reversals ?? [];
  const reversals = (news.proofs ?? []).reduce(withProof, withReading(before, news.reading));
  const refunds = reversals.filter(({ kind }) => kind === 'refund');
  const taken = shareTaken(basis, reversals);
  const totalCents = BigInt(basis.amountCents);
  const refundedCents = shareOf(totalCents, shareTaken(basis, refunds));
  const orderedMicros = BigInt(basis.orderedCredits) * MICROS_PER_CREDIT;
  return {
    ...basis,
    paymentIntentId: basis.paymentIntentId ?? checkout.paymentIntentId,
    status,
    reversals,
    readingCount: (known?.readingCount ?? 0) + (reversals === before ? 0 : 1),
    refundedCents: Number(refundedCents),
    disputedCents: Number(shareOf(totalCents, taken) - refundedCents),
    creditedMicros: status === 'credited' ? orderedMicros - shareOf(orderedMicros, taken) : 0n,
  };
}

function withReading(reversals: readonly Reversal[], reading?: Reading): readonly Reversal[] {
  if (!reading) return reversals;
  return [...reading.reversals, ...reversals.filter(({ kind }) => !reading.kinds.includes(kind))];
}

function statusAfter(
  status: PaymentStatus | undefined,
  { checkout, event }: PaymentNews,
  creditFromMs: number,
): PaymentStatus {
  if (status === 'credited' || event === 'paid') return 'credited';
  if (checkout.isPaid) return checkout.createdAtMs >= creditFromMs ? 'credited' : 'skipped';
  if (status === 'skipped' || status === 'failed') return status;
  if (event === 'open') return status ?? 'open';
  return event ?? 'pending';
}

/**
 * Whether other news was stored while this reading was under way, and disagrees with it. No clock
 * can tell which of the two is newer, so Stripe has to be read again.
 */
export function isOvertaken(known: Payment | undefined, { reading }: PaymentNews): boolean {
  if (!reading || !known || known.readingCount === reading.readingCount) return false;
  const stored = known.reversals.filter(({ kind }) => reading.kinds.includes(kind));
  return (
    stored.length !== reading.reversals.length ||
    !reading.reversals.every((reversal) => includesReversal(stored, reversal))
  );
}

/** An inquiry counts, though it takes no money: its buyer has questioned the payment. */
export function newReversalIn(payment: Payment, known: Payment | undefined) {
  const isNewDispute = ({ kind, id }: Reversal) =>
    kind === 'dispute' && !known?.reversals.some((reversal) => reversal.id === id);
  const isDisputed =
    payment.disputedCents > (known?.disputedCents ?? 0) || payment.reversals.some(isNewDispute);
  if (isDisputed) return 'dispute';
  return payment.refundedCents > (known?.refundedCents ?? 0) ? 'refund' : undefined;
}
