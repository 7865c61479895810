import { formatDecimal } from '../../common/amounts';
import { storeUsage } from '../../common/prices';
import { markAsContention, serverError } from '../../database/failures';
import type { Statement } from '../../database/session';
import type { Draft, KnownKey, NewEntry } from '../engine/draft';
import { RowSet } from './arrays';
import { writeAtHand } from './at-hand';
import { writeShares } from './rows';
import type { ShardSession } from './shards';
import { gather, type Of, write } from './table';
import { totalRows, totalsOf } from './totals';

const walletRows = new RowSet<Draft>({
  'user_id text': (draft) => draft.userId,
  'balance_micros bigint': (draft) => draft.balanceMicros,
  'held_micros bigint': (draft) => draft.heldMicros,
  'expiring_micros bigint': (draft) => draft.expiringMicros,
  'last_sequence bigint': (draft) => draft.lastSequence,
  'suspended boolean': (draft) => draft.suspended,
  'next_due_at time': ({ nextDueMs }) => (nextDueMs === Infinity ? null : nextDueMs),
  'paid_micros bigint': ({ pools }) => pools.paidMicros,
  'promotional_micros bigint': ({ pools }) => pools.promotionalMicros,
  'covered_micros bigint': ({ pools }) => pools.coveredMicros || null,
  'paid_grant_sequence bigint': ({ pools }) => pools.paidGrantSequence,
  'spending_day int': ({ spending }) => spending.day,
  'spending_micros numeric': ({ spending }) => (spending.micros ? `${spending.micros}` : null),
  'at_hand json': writeAtHand,
});

const entryRows = new RowSet<Of<NewEntry>>({
  'user_id text': (row) => row[0].userId,
  'sequence bigint': (row) => row[1].sequence,
  'tag bigint': (row) => row[1].tag,
  'type text': (row) => row[1].type,
  'amount_micros bigint': (row) => row[1].amountMicros,
  'balance_after_micros bigint': (row) => row[1].balanceAfterMicros,
  'paid_micros bigint': (row) => row[1].paidMicros || null,
  'covered_micros bigint': (row) => row[1].coveredMicros || null,
  'created_at time': (row) => row[1].createdAtMs,
  'related_sequence bigint': (row) => row[1].relatedSequence,
  'feature text': (row) => row[1].feature,
  'product text': (row) => row[1].product,
  'member text': (row) => row[1].member,
  'count numeric': (row) => row[1].count && formatDecimal(row[1].count),
  'usage jsonb': (row) => row[1].usage && JSON.stringify(storeUsage(row[1].usage)),
  'unpaid_micros bigint': (row) => row[1].unpaidMicros,
  'description text': (row) => row[1].description,
  'metadata jsonb': (row) => row[1].metadata && JSON.stringify(row[1].metadata),
  'actor text': (row) => row[1].origin.actor,
  'request_id text': (row) => row[1].origin.requestId,
  'idempotency_key text': (row) => row[1].idempotencyKey,
  'reason text': (row) => row[1].reason,
  'stripe_session_id text': (row) => row[1].stripeSessionId,
  'shares jsonb': (row) => writeShares(row[1].shares),
});

type KeyRow = readonly [userId: string, keyDigest: string, key: KnownKey];

const keyRows = new RowSet<KeyRow>({
  'user_id text': (row) => row[0],
  'key_digest uuid': (row) => row[1],
  'request_digest uuid': (row) => row[2].requestDigest,
  'sequence bigint': (row) => row[2].sequence,
  'amount_micros bigint': (row) => row[2].amountMicros,
  'balance_after_micros bigint': (row) => row[2].balanceAfterMicros,
  'memo jsonb': (row) => row[2].memo && JSON.stringify(row[2].memo),
});

// No ON CONFLICT on keys or entries: their unique indexes must stop a write that missed one.
const SAVE: Statement = {
  name: 'save_wallets',
  text: `
    WITH wallet AS (${walletRows.update('wallets', ['user_id'])}),
      entry AS (${entryRows.insertInto('entries', walletRows.width)}),
      key AS (${keyRows.insertInto('idempotency_keys', walletRows.width + entryRows.width)})
    ${totalRows.insertInto('new_totals', walletRows.width + entryRows.width + keyRows.width)}`,
};

// Citus would send the parts of that statement by way of the coordinator, and commit in two phases.
const SAVE_IN_SHARD: Statement[] = [
  walletRows.update('wallets', ['user_id']),
  entryRows.insertInto('entries'),
  keyRows.insertInto('idempotency_keys'),
  // Any one of the group's users keeps the totals in its shard.
  `INSERT INTO new_totals (${totalRows.names.join(', ')}, user_id)
   SELECT given.*, user_id FROM ${totalRows.table()}, wallets WHERE user_id = $${totalRows.width + 1}::text`,
].map((text, part) => ({ name: `save_wallets_${part}`, text }));

// In sorted order, like the locks, so that two transactions cannot wait for each other.
const CREATE_WALLETS: Statement = {
  name: 'create_wallets',
  text: `
    INSERT INTO wallets (
      user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence, suspended,
      is_opened)
    SELECT user_id, reference, 0, 0, 0, 0, false, true
    FROM unnest($1::text[], $2::text[]) AS given (user_id, reference) ORDER BY user_id`,
};

const termRows = new RowSet<Draft>({
  'user_id text': (draft) => draft.userId,
  'terms jsonb': (draft) => JSON.stringify(draft.terms),
});

const SAVE_TERMS: Statement = { name: 'save_terms', text: termRows.update('wallets', ['user_id']) };

const REUSE_KEYS: Statement = {
  name: 'reuse_keys',
  text: keyRows.update('idempotency_keys', ['user_id', 'key_digest']),
};

/** Starts the statements that save wallets, entries and keys: for plain charges, just one. */
export function saveWallets(session: ShardSession, drafts: readonly Draft[]): Promise<unknown>[] {
  const newKeys: KeyRow[] = [];
  const reusedKeys: KeyRow[] = [];
  for (const { userId, keys } of drafts) {
    for (const [keyDigest, key] of keys.takeChanges()) {
      if (!key) continue;
      (key.hasRow ? reusedKeys : newKeys).push([userId, keyDigest, key]);
      key.hasRow = true;
    }
  }

  const writes = write(session, REUSE_KEYS, keyRows, reusedKeys);
  const created = drafts.filter(({ isStored }) => !isStored);
  if (created.length > 0) {
    const columns = [created.map((draft) => draft.userId), created.map((draft) => draft.reference)];
    const creating = session.query(CREATE_WALLETS, columns);
    creating.catch(blameRace);
    writes.push(creating);
  }
  const entries = gather(drafts, (draft) => draft.unsavedEntries);
  const totals = totalsOf(drafts);
  const parts = [
    walletRows.parameters(drafts),
    entryRows.parameters(entries),
    keyRows.parameters(newKeys),
    totalRows.parameters(totals),
  ];
  if (session.isDistributed) {
    parts[3]?.push(drafts[0]?.userId);
    [drafts, entries, newKeys, totals].forEach(({ length }, part) => {
      if (length > 0) writes.push(session.query(SAVE_IN_SHARD[part] as Statement, parts[part]));
    });
  } else {
    writes.push(session.query(SAVE, parts.flat()));
  }
  const withNewTerms = drafts.filter(({ terms, savedTerms }) => terms !== savedTerms);
  return [...writes, ...write(session, SAVE_TERMS, termRows, withNewTerms)];
}

/** Another transaction made the wallet first. Citus does not name the constraint, or even the code. */
function blameRace(error: unknown): void {
  if (['23505', 'XX000'].includes(serverError(error)?.code ?? '')) markAsContention(error);
}
