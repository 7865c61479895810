import { binaryArray } from '../../database/binary-array';
import type { Statement } from '../../database/session';
import { withRowsOf } from '../damage';
import { Draft } from '../engine/draft';
import type { Task } from '../engine/execute';
import { newReference, newTag } from '../ids';
import type { Terms } from '../terms';
import { type AtHand, readAtHand } from './at-hand';
import { inMs, optionalNumber } from './rows';
import { type ShardSession, whileShardIsPinned } from './shards';
import { readKeys, takeKeys } from './tables/keys';

/** Whether to wait for a wallet that another transaction has locked, or to go on without it. */
export type Locking = 'wait' | 'skip';

const SELECT_WALLETS = `
  SELECT user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence,
         suspended, terms, ${inMs('next_due_at')} AS next_due_ms, is_opened, paid_micros,
         promotional_micros, covered_micros, paid_grant_sequence, spending_day, spending_micros,
         at_hand
  FROM wallets WHERE user_id = ANY($1::text[]) ORDER BY user_id FOR UPDATE`;

const LOCK: Record<Locking, Statement> = {
  wait: { name: 'lock_wallets', text: SELECT_WALLETS },
  skip: { name: 'lock_free_wallets', text: `${SELECT_WALLETS} SKIP LOCKED` },
};

const FIND_WALLETS: Statement = {
  name: 'find_wallets',
  text: 'SELECT user_id FROM wallets WHERE user_id = ANY($1::text[])',
};

interface WalletRow {
  user_id: string;
  reference: string;
  balance_micros: string;
  held_micros: string;
  expiring_micros: string;
  last_sequence: string;
  suspended: boolean;
  terms: Terms | null;
  next_due_ms: number | null;
  is_opened: boolean;
  paid_micros: string;
  promotional_micros: string;
  covered_micros: string | null;
  paid_grant_sequence: string | null;
  spending_day: number | null;
  spending_micros: string | null;
  at_hand: AtHand | null;
}

/**
 * Locks the tasks' wallets and reads their keys, in one round trip. A user without a wallet gets
 * an empty draft; a wallet that could not be locked is left out.
 */
export async function lockWallets(
  session: ShardSession,
  userIds: readonly string[],
  tasks: readonly Task[],
  locking: Locking,
) {
  const keys: [string, string][] = [];
  for (const { command, keyDigest } of tasks) if (keyDigest) keys.push([command.userId, keyDigest]);
  const [walletRows, { keyRows, nowMs }] = await whileShardIsPinned(session, userIds[0], () =>
    session.pipeline(() => [
      session.query<WalletRow>(LOCK[locking], [binaryArray('text', userIds, String)]),
      readKeys(session, keys),
    ]),
  );

  const tag = newTag();
  const drafts = new Map<string, Draft>();
  for (const row of walletRows) drafts.set(row.user_id, readWallet(row, tag, nowMs));
  takeKeys(keyRows, drafts);

  if (drafts.size < userIds.length) {
    // A row that was skipped, or made a moment ago, is not an unknown user.
    const unknown = new Set(userIds.filter((userId) => !drafts.has(userId)));
    const existing = await session.query<{ user_id: string }>(FIND_WALLETS, [[...unknown]]);
    for (const row of existing) unknown.delete(row.user_id);
    for (const userId of unknown) drafts.set(userId, new Draft(userId, newReference(), tag));
  }
  return { drafts, nowMs };
}

function readWallet(row: WalletRow, tag: number, nowMs: number): Draft {
  const draft = new Draft(row.user_id, row.reference, tag, true, BigInt(row.expiring_micros));
  draft.balanceMicros = BigInt(row.balance_micros);
  draft.heldMicros = BigInt(row.held_micros);
  draft.lastSequence = Number(row.last_sequence);
  draft.suspended = row.suspended;
  draft.nextDueMs = row.next_due_ms ?? Infinity;
  if (row.terms) draft.terms = draft.savedTerms = row.terms;

  const { pools, spending } = draft;
  pools.isOpened = row.is_opened;
  pools.paidMicros = BigInt(row.paid_micros);
  pools.promotionalMicros = BigInt(row.promotional_micros);
  if (row.covered_micros) pools.coveredMicros = BigInt(row.covered_micros);
  pools.paidGrantSequence = optionalNumber(row.paid_grant_sequence);
  spending.day = row.spending_day ?? undefined;
  if (row.spending_micros) spending.micros = BigInt(row.spending_micros);

  const { at_hand: atHand } = row;
  if (atHand) withRowsOf(row.user_id, () => readAtHand(draft, atHand, nowMs));
  return draft;
}
