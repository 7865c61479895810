import { ApiProperty } from '@nestjs/swagger';
import { toCredits } from '../../common/amounts';
import { PAYMENT_STATUSES } from './payment';
import { orderedCreditsOf, type PaymentRow } from './payment.store';

export class PaymentBody {
  /** The Checkout Session, or for an automatic top-up its payment intent. */
  session_id!: string;

  payment_intent_id!: string | null;

  user_id!: string;

  product!: string | null;

  @ApiProperty({
    enum: PAYMENT_STATUSES,
    description:
      '`open` has had no event yet. `pending` waits for a bank. `failed` was declined there, or ' +
      'expired unpaid. `skipped` is paid, but older than ' +
      '`STRIPE_CREDIT_FROM`. A `credited` payment stays so through refunds and disputes.',
  })
  status!: string;

  /** The credits that it buys. */
  ordered!: number;

  /** The total in dollars, after tax and discounts, whether or not it has been paid. */
  amount!: number;

  /** Dollars paid. */
  paid!: number;

  /** Dollars refunded. */
  refunded!: number;

  /** Further dollars withdrawn in disputes. */
  disputed!: number;

  /** Credits that the wallet has from this payment now. */
  credited!: number;

  @ApiProperty({ format: 'date-time', description: 'When Stripe created the session.' })
  created_at!: string;

  @ApiProperty({ format: 'date-time' })
  updated_at!: string;
}

export class PaymentPage {
  items!: PaymentBody[];

  nextCursor!: string | null;
}

export class RecheckedPayment extends PaymentBody {
  /** Credits that this recheck added, or below 0 took. */
  moved!: number;
}

export function toPaymentBody(row: PaymentRow): PaymentBody {
  const { session_id, payment_intent_id, user_id, product, status } = row;
  const amount = Number(row.amount_cents) / 100;
  return {
    session_id,
    payment_intent_id,
    user_id,
    product,
    status,
    ordered: orderedCreditsOf(row),
    amount,
    paid: status === 'credited' || status === 'skipped' ? amount : 0,
    refunded: Number(row.refunded_cents) / 100,
    disputed: Number(row.disputed_cents) / 100,
    credited: toCredits(BigInt(row.credited_micros)),
    created_at: row.created_at.toISOString(),
    updated_at: row.updated_at.toISOString(),
  };
}
