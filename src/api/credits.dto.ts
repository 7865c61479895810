import { toCredits } from '../common/amounts';
import type { Accepted } from '../ledger/outcomes';

export class Posted {
  /** @example 42 */
  balanceAfter!: number;

  /** @example 'txn_5f0c9a41d2e87b3c6a103' */
  transactionId!: string;
}

export class Refunded extends Posted {
  /** @example 1 */
  refunded!: number;
}

export class Granted extends Posted {
  /** @example 5 */
  granted!: number;
}

export function toPosted({ balanceAfterMicros, transactionId }: Accepted): Posted {
  return { balanceAfter: toCredits(balanceAfterMicros), transactionId };
}

export function toRefunded(outcome: Accepted): Refunded {
  return { refunded: toCredits(outcome.amountMicros), ...toPosted(outcome) };
}

export function toGranted(outcome: Accepted): Granted {
  return { granted: toCredits(outcome.amountMicros), ...toPosted(outcome) };
}
