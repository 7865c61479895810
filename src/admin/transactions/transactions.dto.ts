import { ApiProperty } from '@nestjs/swagger';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import type { Entry } from '../../ledger/queries/ledger-reader.service';
import { toTransaction, Transaction } from '../../api/reads.dto';

export class StaffTransaction extends Transaction {
  /** @example 'usr_123' */
  user_id!: string;

  /** The key, person or job that made it. */
  actor!: string;

  /** A person's name, as their sign-in last gave it. */
  actor_name!: string | null;

  reason!: string | null;

  product!: string | null;

  request_id!: string | null;

  idempotency_key!: string | null;

  /** A refund's charge, an expiry's grant, or the `hold` that a release or a deduct settles. */
  related_transaction_id!: string | null;

  /** How much of a `deduct` has been refunded. Null for the other types. */
  refunded!: number | null;

  /** For a grant that expires. */
  @ApiProperty({ format: 'date-time' })
  expires_at!: string | null;
}

export class StaffTransactionPage {
  items!: StaffTransaction[];

  nextCursor!: string | null;
}

export class TransactionDetail extends StaffTransaction {
  /** A charge's newest 100 refunds. `refunded` counts them all. */
  refunds!: StaffTransaction[];
}

export function toStaffTransaction(
  entry: Entry,
  actorName: string | null,
  refundedMicros = 0n,
): StaffTransaction {
  return {
    ...toTransaction(entry, 'shown'),
    user_id: entry.userId,
    actor: entry.actor,
    actor_name: actorName,
    reason: entry.reason,
    product: entry.product,
    request_id: entry.requestId,
    idempotency_key: entry.idempotencyKey,
    related_transaction_id: entry.relatedId,
    refunded: entry.type === 'deduct' ? toCredits(refundedMicros) : null,
    expires_at: entry.expiresAtMs === null ? null : formatTime(entry.expiresAtMs),
  };
}
