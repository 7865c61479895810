import {
  copyToAlias,
  deleting,
  type Erasure,
  type ErasureStep,
  hasRowsIn,
  moving,
} from '../database/erasure';
import type { Session } from '../database/session';
import { ApiError } from '../http/api-error';
import { newReference } from './ids';
import type { LedgerTransaction } from './ledger.service';
import type { Origin } from './origin';
import { eraseRefusals } from './refusals/refusal-log.service';
import { commitInTwoPhases } from './store/shards';
import { foldTotals } from './store/totals';

export const hasWallet = (session: Session, userId: string) =>
  hasRowsIn(session, ['wallets'], userId);

/**
 * Closes the wallet, and opens the alias in its place, with the same ids and the next sequence. So
 * late news of a payment can be posted there while the history is still on its way.
 */
export async function closeWallet(ledger: LedgerTransaction, erasure: Erasure, origin: Origin) {
  const { session } = ledger;
  const outcome = await ledger.apply({ kind: 'beginErasure', ...erasure, origin });
  if (!outcome.accepted) {
    throw new ApiError(outcome.refusal.code, { message: outcome.refusal.message });
  }
  // The wallet's row does not show a hold for a free feature.
  const openHolds = await session.query(
    `SELECT 1 FROM holds WHERE user_id = $1 AND status = 'open' LIMIT 1`,
    [erasure.userId],
  );
  if (openHolds.length > 0) {
    throw new ApiError('wallet_not_empty', { message: 'This wallet has an open hold' });
  }
  await copyToAlias(session, erasure, 'wallets', {
    terms: `terms - 'erasingAs' - 'capCount' - 'lowBalanceMicros'`,
    next_due_at: 'NULL',
  });
  // Nothing falls due any more, so no allowance pays. Ids and reports find only the alias.
  await session.query(
    `UPDATE wallets SET next_due_at = NULL, reference = $2, spending_day = NULL, spending_micros = NULL
     WHERE user_id = $1`,
    [erasure.userId, newReference()],
  );
}

const moveEntries = moving('entries', 'sequence', {
  idempotency_key: 'NULL',
  member: 'NULL',
  description: 'NULL',
  metadata: 'NULL',
  // That it has a reason is what makes an expiry a void.
  reason: `CASE WHEN type = 'expiry' AND reason IS NOT NULL THEN 'Voided' END`,
  actor: `CASE WHEN actor = 'sso:' || $1::text THEN 'sso:' || $2::text ELSE actor END`,
});

/** The trigger that lets an entry go names `wallets`, and on a cluster it runs on a worker. */
async function tellWorkersTheSchema(session: Session): Promise<void> {
  if (!session.shards) return;
  const [path] = await session.query<{ search_path: string }>('SHOW search_path');
  await session.query(`SET LOCAL search_path = ${path?.search_path}`);
}

/** On a cluster, a commit's totals carry the id of one of its users until they are folded. */
const leaveTotals: ErasureStep = async (session, { userId }) => {
  if (!session.shards || !(await hasRowsIn(session, ['new_totals'], userId))) return 'done';
  await foldTotals(session);
  return 'more';
};

/** An empty wallet has no row in `grants`. */
export const LEDGER_ERASURE: readonly ErasureStep[] = [
  deleting('event_outbox', 'sequence'),
  eraseRefusals,
  deleting('expiry_notices', 'sequence'),
  deleting('allowances', 'name'),
  deleting('cap_totals', 'name'),
  deleting('caps', 'name'),
  deleting('idempotency_keys', 'key_digest'),
  moving('openings', 'user_id'),
  moving('wallet_days', 'day'),
  moving('holds', 'sequence'),
  moving('debt_fills', 'sequence'),
  async (session, erasure) => {
    await tellWorkersTheSchema(session);
    return moveEntries(session, erasure);
  },
  leaveTotals,
];

/** Last of all, since the id is free for a new wallet from then on. */
export async function removeClosedWallet(session: Session, { userId, alias }: Erasure) {
  // An erasure that outlived its wallet would go on to erase the user's next one.
  await commitInTwoPhases(session);
  await session.query(`DELETE FROM wallets WHERE user_id = $1 AND terms ->> 'erasingAs' = $2`, [
    userId,
    alias,
  ]);
}

/** The wallets whose rows are partly under one id and partly under the other. */
export async function walletsBeingErased(session: Session): Promise<string[]> {
  const rows = await session.query<{ user_id: string; alias: string }>(
    `SELECT user_id, terms ->> 'erasingAs' AS alias FROM wallets WHERE terms ? 'erasingAs'`,
  );
  return rows.flatMap(({ user_id, alias }) => [user_id, alias]);
}
