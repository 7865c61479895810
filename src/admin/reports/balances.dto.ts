import { ApiProperty } from '@nestjs/swagger';
import { Completeness } from '../completeness.dto';

/** Credits over all wallets, held ones included. */
export class BalanceFigures {
  /** @example 1200 */
  opening!: number;

  /**
   * Top-ups, reinstatements, grants, imports and additions by staff.
   * @example 500
   */
  added!: number;

  /** @example 420 */
  spent!: number;

  /**
   * Given back in this period, whenever it was charged.
   * @example 10
   */
  refunded!: number;

  /** @example 0 */
  expired!: number;

  /**
   * Refunds and disputes at Stripe, voided grants, and debits by staff.
   * @example 25
   */
  reversed!: number;

  /**
   * `opening` + `added` − `spent` + `refunded` − `expired` − `reversed`.
   * @example 1265
   */
  closing!: number;
}

export class BalancesReport extends Completeness {
  /** The quarter hour at which the figures start. Null for the beginning of the ledger. */
  @ApiProperty({ format: 'date-time' })
  from!: string | null;

  /** The quarter hour at which they end. Null without a `to`. */
  @ApiProperty({ format: 'date-time' })
  to!: string | null;

  /** Bought through Stripe, or imported with `paid=true`. Debt counts against these. */
  paid!: BalanceFigures;

  /** All other credits. */
  promotional!: BalanceFigures;
}
