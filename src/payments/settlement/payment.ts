/** An amount in the smallest unit of its currency: cents for `usd`, whole yen for `jpy`. */
export interface Price {
  readonly amount: number;
  readonly currency: string;
}

/** A purchase of credits. */
export interface Checkout {
  /** Its Checkout Session, or for an automatic top-up, which has none, its payment intent. */
  readonly sessionId: string;
  readonly userId: string;
  readonly product: string | null;
  readonly paymentIntentId: string | null;
  readonly isPaid: boolean;
  /** The credits that it buys, whatever tax or discount made of its total. */
  readonly orderedCredits: number;
  readonly amountCents: number;
  /** Set when the buyer paid in another currency. */
  readonly buyerPrice: Price | null;
  readonly createdAtMs: number;
}

/** A refund or a dispute. */
export interface Reversal extends Price {
  readonly id: string;
  readonly kind: 'refund' | 'dispute';
  readonly chargeId: string | null;
  /** False for one that failed, was won, or is only an inquiry. */
  readonly takesMoney: boolean;
  readonly isInquiry?: boolean;
  /** Not one refund, but the least that an event proves its charge's refunds to add up to. */
  readonly isTotal?: boolean;
  /** When it was read from Stripe, or when Stripe made the event that told of it. */
  readonly asOfMs: number;
}

/** All of a payment's reversals of these kinds, as Stripe's API gave them. */
export interface Reading {
  readonly kinds: readonly Reversal['kind'][];
  readonly reversals: readonly Reversal[];
}

export const PAYMENT_STATUSES = ['open', 'pending', 'failed', 'skipped', 'credited'] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

export interface Payment extends Omit<Checkout, 'isPaid'> {
  readonly status: PaymentStatus;
  readonly reversals: readonly Reversal[];
  readonly readingCount: number;
  readonly refundedCents: number;
  readonly disputedCents: number;
  readonly creditedMicros: bigint;
}

/** A payment after some news, and what that news changed. */
export interface Settled {
  readonly payment: Payment;
  readonly isNewlyCredited: boolean;
  /** Signed. */
  readonly movedMicros: bigint;
  /** Set if the news is the first of a dispute, or of more money refunded. */
  readonly newReversal?: Reversal['kind'];
}

/** What a total buys where no order is known. */
export const wholeDollars = (cents: number): number => Math.floor(cents / 100);

/** Something of the wallet's that only a person can resolve. Staff read the message. */
export class NeedsReview extends Error {}
