import { toCredits } from '../../common/amounts';
import type { Accepted } from '../../ledger/outcomes';

export class Suspension {
  user_id!: string;

  suspended!: boolean;
}

export class Voided {
  /** What was left of the grant. */
  voided!: number;

  balanceAfter!: number;
}

export class HoldReleased {
  /** 0 if the hold had expired. */
  released!: number;

  balanceAfter!: number;
}

export class Erased {
  /**
   * The random id under which the amounts stay.
   * @example 'erased_5f0c9a41d2e87b3c6a1034b7e9d20c58'
   */
  user_id!: string;

  /** False if it needs more than a few seconds. It then goes on in the background. */
  finished!: boolean;
}

export class RefundPreview {
  balance!: number;

  refunded!: number;

  /** The part of `refunded` that would expire at once. */
  expired!: number;

  balance_after!: number;
}

export type Effect = Pick<Accepted, 'found' | 'amountMicros' | 'balanceAfterMicros'>;

export function toRefundPreview({
  found,
  amountMicros,
  balanceAfterMicros,
}: Effect): RefundPreview {
  return {
    balance: toCredits(found.balanceMicros),
    refunded: toCredits(amountMicros),
    expired: toCredits(found.balanceMicros + amountMicros - balanceAfterMicros),
    balance_after: toCredits(balanceAfterMicros),
  };
}
