import type { Database } from '../../database/database';
import { formatId } from '../ids';
import type { EntryType } from '../wallet';
import { inMs, type StoredShares } from '../store/rows';

export interface HistoryFilter {
  readonly limit: number;
  readonly types?: readonly EntryType[];
}

export interface Entry {
  readonly id: string;
  readonly userId: string;
  readonly sequence: number;
  readonly type: EntryType;
  readonly amountMicros: bigint;
  readonly balanceAfterMicros: bigint;
  readonly createdAtMs: number;
  /** A refund's charge, an expiry's grant, or the hold entry that a release or deduct settles. */
  readonly relatedId: string | null;
  readonly feature: string | null;
  readonly product: string | null;
  readonly actor: string;
  readonly requestId: string | null;
  readonly idempotencyKey: string | null;
  readonly reason: string | null;
  readonly stripeSessionId: string | null;
  /** For a grant that expires. */
  readonly expiresAtMs: number | null;
}

export const ENTRY_COLUMNS = `entries.user_id, sequence, type, amount_micros, balance_after_micros,
  ${inMs('entries.created_at')} AS created_at_ms, related_sequence, feature, product, actor,
  request_id, idempotency_key, reason, stripe_session_id,
  CASE WHEN type = 'grant' THEN shares END AS granted`;

export interface EntryRow {
  user_id: string;
  sequence: string;
  type: EntryType;
  amount_micros: string;
  balance_after_micros: string;
  created_at_ms: number;
  related_sequence: string | null;
  feature: string | null;
  product: string | null;
  actor: string;
  request_id: string | null;
  idempotency_key: string | null;
  reason: string | null;
  stripe_session_id: string | null;
  granted: StoredShares;
}

export function readEntry(row: EntryRow, walletReference: string): Entry {
  return {
    id: formatId('txn', walletReference, row.sequence),
    userId: row.user_id,
    sequence: Number(row.sequence),
    type: row.type,
    amountMicros: BigInt(row.amount_micros),
    balanceAfterMicros: BigInt(row.balance_after_micros),
    createdAtMs: row.created_at_ms,
    relatedId: row.related_sequence && formatId('txn', walletReference, row.related_sequence),
    feature: row.feature,
    product: row.product,
    actor: row.actor,
    requestId: row.request_id,
    idempotencyKey: row.idempotency_key,
    reason: row.reason,
    stripeSessionId: row.stripe_session_id,
    expiresAtMs: row.granted?.[0]?.[1] ?? null,
  };
}

const newest = (condition: string) => `
  SELECT ${ENTRY_COLUMNS} FROM entries WHERE user_id = $1 AND sequence < $2 AND ${condition}
  ORDER BY sequence DESC LIMIT $3`;

const WITH_CHARGES = newest('($4::text[] IS NULL OR type = ANY($4))');

// The other types have an index, so that a top-up is found without reading every charge since.
const WITHOUT_CHARGES = `
  SELECT entry.* FROM unnest($4::text[]) AS wanted (name),
    LATERAL (${newest(`type = wanted.name AND type <> 'deduct'`)}) entry
  ORDER BY sequence DESC LIMIT $3`;

export async function readHistory(
  database: Database,
  from: { userId: string; reference: string; beforeSequence?: number },
  { limit, types }: HistoryFilter,
): Promise<Entry[]> {
  const rows = await database.query<EntryRow>(
    !types || types.includes('deduct') ? WITH_CHARGES : WITHOUT_CHARGES,
    [
      from.userId,
      from.beforeSequence ?? Number.MAX_SAFE_INTEGER,
      limit,
      types && [...new Set(types)],
    ],
  );
  return rows.map((row) => readEntry(row, from.reference));
}
