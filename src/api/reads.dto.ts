import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { largest, MICROS_PER_CREDIT, toCredits } from '../common/amounts';
import type { StoredUsage } from '../common/prices';
import { formatTime } from '../common/times';
import type { Entry, WalletState } from '../ledger/queries/ledger-reader.service';
import { ENTRY_TYPES } from '../ledger/wallet';

const mapOf = (type: string, description: string) =>
  ({ description, type: Object, additionalProperties: { type } }) as ApiPropertyOptions;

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

  /**
   * Units of the feature. Null, like the fields below, where it does not apply or is not known.
   * @example 1
   */
  count!: number | null;

  @ApiProperty(mapOf('number', 'The count of each part.'))
  usage!: Record<string, number> | null;

  member!: string | null;

  description!: string | null;

  @ApiProperty(mapOf('string', 'Null except for its own product, `WALLET_SERVICE_KEY` and staff.'))
  metadata!: Record<string, string> | null;

  /** What a partial capture could not take. */
  unpaid!: number | null;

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

export function toCounts(usage: StoredUsage): Record<string, number> {
  return Object.fromEntries(Object.entries(usage).map(([part, count]) => [part, Number(count)]));
}

export function toTransaction(entry: Entry, metadata: 'shown' | 'hidden'): Transaction {
  return {
    id: entry.id,
    type: entry.type,
    feature: entry.feature,
    credits: toCredits(entry.amountMicros),
    balance_after: toCredits(entry.balanceAfterMicros),
    stripe_session_id: entry.stripeSessionId,
    created_at: formatTime(entry.createdAtMs),
    count: entry.count === null ? null : Number(entry.count),
    usage: entry.usage && toCounts(entry.usage),
    member: entry.member,
    description: entry.description,
    metadata: metadata === 'shown' ? entry.metadata : null,
    unpaid: entry.unpaidMicros === null ? null : toCredits(entry.unpaidMicros),
  };
}
