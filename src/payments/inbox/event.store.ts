import type { Session } from '../../database/session';
import type { Settled } from '../settlement/settlement.service';
import type { EventStatus, StripeEventRow } from './stripe-event.dto';
import type { EventNews, StripeEvent } from './event.reader';

export interface StoredEvent extends StripeEventRow {
  news: EventNews;
}

export interface Verdict {
  readonly status: EventStatus;
  readonly reason?: string;
  readonly userId?: string;
}

/** An attempt has the event to itself for this long. If its instance dies, another takes over. */
const CLAIMED = `ledger_now() + interval '15 seconds'`;
const BACKED_OFF = `ledger_now() + least(2 ^ least(attempts, 9), 300) * interval '1 second'`;

/** Answers the stored event, which for a redelivery is the earlier one. */
export async function storeEvent(session: Session, event: StripeEvent, verdict: Verdict) {
  const { id, type, objectId, paymentIntentId, news } = event;
  const userId = news.kind === 'checkout' ? news.checkout.userId : verdict.userId;
  const [inserted] = await session.query<StoredEvent>(
    `INSERT INTO stripe_events
       (id, type, object_id, payment_intent_id, user_id, news, status, reason, next_attempt_at)
     VALUES ($1, $2, $3, $4,
       coalesce($5, (SELECT user_id FROM payments WHERE payment_intent_id = $4 LIMIT 1)),
       $6, $7, $8, CASE WHEN $7 = 'retrying' THEN ${CLAIMED} END)
     ON CONFLICT (id) DO NOTHING RETURNING *`,
    [id, type, objectId, paymentIntentId, userId, news, verdict.status, verdict.reason],
  );
  return inserted ?? findEvent(session, id);
}

export async function findEvent(session: Session, id: string, lock: 'FOR UPDATE' | '' = '') {
  const sql = `SELECT * FROM stripe_events WHERE id = $1 ${lock}`;
  return (await session.query<StoredEvent>(sql, [id]))[0];
}

/** Ends an attempt. Of two attempts at once, one that failed never undoes one that did not. */
export async function recordAttempt(session: Session, id: string, verdict: Verdict): Promise<void> {
  await session.query(
    `UPDATE stripe_events
     SET status = $2, reason = $3, user_id = coalesce($4, user_id), attempts = attempts + 1,
         next_attempt_at = CASE WHEN $2 = 'retrying' THEN ${BACKED_OFF} END,
         updated_at = ledger_now()
     WHERE id = $1 AND (status = 'retrying' OR $2 = 'applied')`,
    [id, verdict.status, verdict.reason, verdict.userId],
  );
}

/** For staff, who may overrule any verdict. */
export async function overrule(session: Session, id: string, { status, reason }: Verdict) {
  const [event] = await session.query<StoredEvent>(
    `UPDATE stripe_events SET status = $2, reason = $3, updated_at = ledger_now(),
       next_attempt_at = CASE WHEN $2 = 'retrying' THEN ${CLAIMED} END
     WHERE id = $1 RETURNING *`,
    [id, status, reason],
  );
  return event as StoredEvent;
}

/** Once a payment is credited, whatever was kept for review because it was not can go ahead. */
export async function reopenReviews(session: Session, settled: Settled): Promise<void> {
  if (!settled.isNewlyCredited) return;
  await session.query(
    `UPDATE stripe_events SET status = 'retrying', next_attempt_at = ledger_now()
     WHERE status = 'needs_review' AND (payment_intent_id = $1 OR object_id = $2)`,
    [settled.payment.paymentIntentId, settled.payment.sessionId],
  );
}

export function claimDueEvents(session: Session, limit: number): Promise<StoredEvent[]> {
  return session.query<StoredEvent>(
    `WITH due AS MATERIALIZED (
       SELECT id FROM stripe_events
       WHERE status = 'retrying' AND next_attempt_at <= (SELECT ledger_now())
       ORDER BY next_attempt_at LIMIT $1 FOR UPDATE SKIP LOCKED)
     UPDATE stripe_events SET next_attempt_at = ${CLAIMED}
     WHERE id IN (TABLE due) RETURNING *`,
    [limit],
  );
}

/** An account's other events would otherwise pile up for ever. What staff dismissed is kept. */
export async function forgetIgnoredEvents(session: Session): Promise<void> {
  await session.query(`
    DELETE FROM stripe_events WHERE id IN (
      SELECT id FROM stripe_events
      WHERE status = 'ignored' AND news->>'kind' = 'none'
        AND received_at < (SELECT ledger_now()) - interval '30 days'
      ORDER BY position LIMIT 10000 FOR UPDATE SKIP LOCKED)`);
}
