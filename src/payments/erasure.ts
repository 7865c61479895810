import {
  copyToAlias,
  deleting,
  type Erasure,
  type ErasureStep,
  hasRowsIn,
  moving,
  renaming,
} from '../database/erasure';
import type { Session } from '../database/session';
import { ApiError } from '../http/api-error';
import { deleteEnrolment, takeTurnFor } from './auto-topup/enrolment.store';
import { voidOpenPage } from './auto-topup/terms/terms.store';
import { rememberErased, waitForNews } from './erased-buyers';

/** A user can have these without a wallet. */
export const hasPaymentRecords = (session: Session, userId: string) =>
  hasRowsIn(session, ['payments', 'stripe_events', 'topup_keys', 'auto_topup_terms'], userId);

const FIND_PENDING = [
  `SELECT 'a pending payment' AS thing FROM payments WHERE user_id = $1 AND status = 'pending'`,
  `SELECT 'an automatic top-up under way' AS thing FROM auto_topup_attempts
   WHERE user_id = $1 AND next_try_at IS NOT NULL`,
  `SELECT 'a Stripe event that is not yet applied or dismissed' AS thing FROM stripe_events
   WHERE user_id = $1 AND status IN ('retrying', 'needs_review') AND news->>'kind' <> 'reversal'`,
];

/** From this commit on, news of the user's payments goes to the alias, and no card is charged. */
export async function handOverPayments(session: Session, erasure: Erasure): Promise<void> {
  const { userId, alias } = erasure;
  await waitForNews(session);
  await takeTurnFor(session, userId);
  for (const sql of FIND_PENDING) {
    const [pending] = await session.query<{ thing: string }>(`${sql} LIMIT 1`, [userId]);
    const message = pending && `This wallet has ${pending.thing}`;
    if (message) throw new ApiError('wallet_not_empty', { message });
  }
  await rememberErased(session, erasure);
  await session.query('UPDATE payments SET user_id = $2 WHERE user_id = $1', [userId, alias]);
  await deleteEnrolment(session, userId);
  await voidOpenPage(session, userId);
  // What was agreed answers a dispute. The customer leads to the card.
  await copyToAlias(session, erasure, 'auto_topup_terms', { customer_id: `''` });
  await session.query('DELETE FROM auto_topup_terms WHERE user_id = $1', [userId]);
}

const PLACES_IN_NEWS = ['{checkout,userId}', '{setup,userId}', '{userId}'];

/** A run keeps its list of changes in memory, and would write the id again. */
const renameInReconciliation: ErasureStep = async (session, { userId, alias }) => {
  const [state] = await session.query<{ is_running: boolean | null }>(
    `SELECT lease_expires_at > ledger_now() AS is_running FROM reconciliation FOR UPDATE`,
  );
  if (state?.is_running) return 'later';
  await session.query(
    `UPDATE reconciliation SET run = jsonb_set(run, '{changes}', (
       SELECT jsonb_agg(CASE WHEN change->>'user_id' = $1
         THEN jsonb_set(change, '{user_id}', to_jsonb($2::text)) ELSE change END ORDER BY ordinality)
       FROM jsonb_array_elements(run->'changes') WITH ORDINALITY changes (change)))
     WHERE run->'changes' @> jsonb_build_array(jsonb_build_object('user_id', $1::text))`,
    [userId, alias],
  );
  return 'done';
};

export const PAYMENTS_ERASURE: readonly ErasureStep[] = [
  deleting('topup_keys', 'idempotency_key'),
  moving('auto_topup_attempts', 'id'),
  renaming('stripe_events', 'id', {
    news: PLACES_IN_NEWS.reduce(
      (news, place) => `jsonb_set(${news}, '${place}', to_jsonb($2::text), false)`,
      'news',
    ),
  }),
  renameInReconciliation,
];
