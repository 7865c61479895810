import { ApiProperty } from '@nestjs/swagger';
import { largest, MICROS_PER_CREDIT, toCredits } from '../common/amounts';
import { formatTime } from '../common/times';
import type { Entry, WalletState } from '../ledger/queries/ledger-reader.service';
import { ENTRY_TYPES } from '../ledger/wallet';

export class ExpiringCredits {
  /** @example 5 */
  credits!: number;

  @ApiProperty({ format: 'date-time' })
  expires_at!: string;
}

export class Balance {
  /**
   * `balance` rounded down, and never below 0.
   * @example 41
   */
  credits!: number;

  /**
   * What can be spent, exactly. Below 0 only after a payment was taken back.
   * @example 41.5
   */
  balance!: number;

  /**
   * Reserved by open holds, and not part of `balance`.
   * @example 0
   */
  held!: number;

  /**
   * The parts of `balance` that expire, soonest first. Past 1,000 parts, the last one is all that
   * expires then or later.
   */
  expiring!: ExpiringCredits[];
}

export class Transaction {
  /** @example 'txn_5f0c9a41d2e87b3c6a102' */
  id!: string;

  @ApiProperty({ enum: ENTRY_TYPES })
  type!: string;

  /** @example 'blog.article.generate' */
  feature!: string | null;

  /**
   * Signed. A wallet's transactions add up to its balance.
   * @example -1
   */
  credits!: number;

  /** @example 41 */
  balance_after!: number;

  stripe_session_id!: string | null;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class TransactionPage {
  items!: Transaction[];

  /** Null on the last page. */
  nextCursor!: string | null;
}

export function toBalance(wallet: WalletState | undefined): Balance {
  const { balanceMicros = 0n, heldMicros = 0n, grants = [] } = wallet ?? {};
  return {
    credits: Number(largest(balanceMicros, 0n) / MICROS_PER_CREDIT),
    balance: toCredits(balanceMicros),
    held: toCredits(heldMicros),
    expiring: grants.map(({ micros, expiresAtMs }) => ({
      credits: toCredits(micros),
      expires_at: formatTime(expiresAtMs),
    })),
  };
}

export function toTransaction(entry: Entry): Transaction {
  return {
    id: entry.id,
    type: entry.type,
    feature: entry.feature,
    credits: toCredits(entry.amountMicros),
    balance_after: toCredits(entry.balanceAfterMicros),
    stripe_session_id: entry.stripeSessionId,
    created_at: formatTime(entry.createdAtMs),
  };
}
