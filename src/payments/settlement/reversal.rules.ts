import { largest, smallest } from '../../common/amounts';
import { NeedsReview, type Checkout, type Reversal } from './payment';

/** An exact part of a payment, from none of it to all. */
export interface Share {
  readonly part: bigint;
  readonly whole: bigint;
}

type Priced = Pick<Checkout, 'amountCents' | 'buyerPrice'>;

/** The share of the money that these reversals take together. */
export function shareTaken({ amountCents, buyerPrice }: Priced, reversals: readonly Reversal[]) {
  // In this unit, both a cent and the smallest coin of the buyer's currency are whole numbers.
  const [perCent, perBuyerUnit] = [BigInt(buyerPrice?.amount ?? 1), BigInt(amountCents)];
  const sumOf = (isCounted: (reversal: Reversal) => unknown) =>
    reversals
      .filter((reversal) => reversal.takesMoney && isCounted(reversal))
      .reduce((sum, { kind, id, amount, currency }) => {
        if (currency === 'usd') return sum + BigInt(amount) * perCent;
        if (currency === buyerPrice?.currency) return sum + BigInt(amount) * perBuyerUnit;
        throw new NeedsReview(`The ${kind} ${id} is in ${currency}, and the payment is not`);
      }, 0n);

  // A running total covers the refunds that are known by name, so the two are never added.
  const refunded = largest(
    sumOf(({ kind, isTotal }) => kind === 'refund' && !isTotal),
    sumOf(({ isTotal }) => isTotal),
  );
  const whole = perCent * perBuyerUnit;
  return { part: smallest(refunded + sumOf(({ kind }) => kind === 'dispute'), whole), whole };
}

/** Rounded half up. */
export function shareOf(amount: bigint, { part, whole }: Share): bigint {
  return part === 0n ? 0n : (2n * amount * part + whole) / (2n * whole);
}

/**
 * Adds what a signed event proves, for when Stripe cannot be asked. The event may be old, so it
 * never gives credits back, and never takes again what is known to have been returned since.
 */
export function withProof(reversals: readonly Reversal[], proof: Reversal): readonly Reversal[] {
  const known = reversals.find(({ id }) => id === proof.id);
  const put = (reversal: Reversal) => [...reversals.filter((one) => one !== known), reversal];
  if (proof.isTotal) {
    const refunds = reversals.filter(({ kind, isTotal }) => kind === 'refund' && !isTotal);
    const mayBeInTotal = ({ takesMoney, amount, asOfMs }: Reversal) =>
      !takesMoney && amount <= proof.amount && asOfMs >= proof.asOfMs;
    const amount = proof.amount - amountOf(refunds.filter(mayBeInTotal));
    const named = amountOf(refunds.filter(({ takesMoney }) => takesMoney));
    return amount > Math.max(named, known?.amount ?? 0) ? put({ ...proof, amount }) : reversals;
  }
  if (!known) return put(proof);
  if (known.takesMoney || !proof.takesMoney) return reversals;
  // A failed refund stays failed. An inquiry can become a dispute, and a won dispute be appealed.
  const isNewer = known.kind === 'dispute' && (known.isInquiry || proof.asOfMs > known.asOfMs);
  return isNewer ? put(proof) : reversals;
}

export function includesReversal(reversals: readonly Reversal[], wanted: Reversal): boolean {
  return reversals.some(
    ({ id, amount, takesMoney }) =>
      id === wanted.id && amount === wanted.amount && takesMoney === wanted.takesMoney,
  );
}

const amountOf = (reversals: readonly Reversal[]) =>
  reversals.reduce((sum, { amount }) => sum + amount, 0);
