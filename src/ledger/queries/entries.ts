import type { StoredUsage } from '../../common/prices';
import { formatId } from '../ids';
import { inMs, type StoredShares } from '../store/rows';
import type { EntryType } from '../wallet';

export interface Entry {
  readonly id: string;
  /** For the entry that placed a hold. */
  readonly holdId: string | null;
  readonly userId: string;
  readonly sequence: number;
  readonly type: EntryType;
  readonly amountMicros: bigint;
  readonly balanceAfterMicros: bigint;
  readonly createdAtMs: number;
  /** A refund's charge, an expiry's grant, or the hold entry that was extended or settled. */
  readonly relatedId: string | null;
  readonly feature: string | null;
  readonly product: string | null;
  readonly member: string | null;
  /** Exact decimal text, like the counts of `usage`. */
  readonly count: string | null;
  readonly usage: StoredUsage | null;
  /** What a partial capture could not take. */
  readonly unpaidMicros: bigint | null;
  readonly description: string | null;
  readonly metadata: Record<string, string> | null;
  readonly actor: string;
  readonly requestId: string | null;
  readonly idempotencyKey: string | null;
  readonly reason: string | null;
  readonly stripeSessionId: string | null;
  /** For a grant that expires. */
  readonly expiresAtMs: number | null;
}

export const ENTRY_COLUMNS = `entries.user_id, sequence, tag, type, amount_micros, balance_after_micros,
  ${inMs('entries.created_at')} AS created_at_ms, related_sequence, feature, product, actor,
  request_id, idempotency_key, reason, stripe_session_id,
  member, count, usage, unpaid_micros, description, metadata,
  CASE WHEN type = 'grant' THEN shares END AS granted,
  CASE WHEN related_sequence IS NOT NULL THEN (
    SELECT tag FROM entries related
    WHERE related.user_id = entries.user_id AND related.sequence = entries.related_sequence
  ) END AS related_tag`;

export interface EntryRow {
  user_id: string;
  sequence: string;
  tag: string | null;
  type: EntryType;
  amount_micros: string;
  balance_after_micros: string;
  created_at_ms: number;
  related_sequence: string | null;
  related_tag: string | null;
  feature: string | null;
  product: string | null;
  member: string | null;
  count: string | null;
  usage: StoredUsage | null;
  unpaid_micros: string | null;
  description: string | null;
  metadata: Record<string, string> | null;
  actor: string;
  request_id: string | null;
  idempotency_key: string | null;
  reason: string | null;
  stripe_session_id: string | null;
  granted: StoredShares;
}

/** For a query of many wallets: the column that `readEntry` otherwise gets from its caller. */
export const REFERENCE_COLUMN =
  '(SELECT reference FROM wallets WHERE user_id = entries.user_id) AS reference';

/** Every id that a query answers with is made here. */
export function readEntry(row: EntryRow, walletReference: string): Entry {
  return {
    id: formatId('txn', walletReference, row.sequence, row.tag),
    holdId:
      row.type === 'hold' && !row.related_sequence
        ? formatId('hold', walletReference, row.sequence, row.tag)
        : null,
    userId: row.user_id,
    sequence: Number(row.sequence),
    type: row.type,
    amountMicros: BigInt(row.amount_micros),
    balanceAfterMicros: BigInt(row.balance_after_micros),
    createdAtMs: row.created_at_ms,
    relatedId:
      row.related_sequence &&
      formatId('txn', walletReference, row.related_sequence, row.related_tag),
    feature: row.feature,
    product: row.product,
    member: row.member,
    count: row.count,
    usage: row.usage,
    unpaidMicros: row.unpaid_micros === null ? null : BigInt(row.unpaid_micros),
    description: row.description,
    metadata: row.metadata,
    actor: row.actor,
    requestId: row.request_id,
    idempotencyKey: row.idempotency_key,
    reason: row.reason,
    stripeSessionId: row.stripe_session_id,
    expiresAtMs: row.granted?.[0]?.[1] ?? null,
  };
}
