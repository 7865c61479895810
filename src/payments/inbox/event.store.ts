import type { Session } from '../../database/session';
import { withOwner } from '../erased-buyers';
import type { Reversal, Settled } from '../settlement/payment';
import type { Queryable } from '../settlement/payment.store';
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
/** Up to 5 minutes; after an hour of that, hourly, or one event would use up Stripe's reads. */
const BACKED_OFF = `ledger_now() + interval '1 second' *
  CASE WHEN attempts < 20 THEN least(2 ^ attempts, 300) ELSE 3600 END`;

/** Answers the stored event, which for a redelivery is the earlier one. */
export async function storeEvent(session: Session, event: StripeEvent, verdict: Verdict) {
  const { id, type, objectId, paymentIntentId } = event;
  const { news, userId = verdict.userId } = await withOwner(session, event.news);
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

/** Whether staff have had this event, or another about its object, put before them. */
export async function wasShown(session: Session, id: string, objectId: string | null) {
  const shown = await session.query(
    `SELECT 1 FROM stripe_events
     WHERE id = $1 OR (object_id = $2 AND status IN ('needs_review', 'ignored')
                       AND news->>'kind' <> 'none')`,
    [id, objectId],
  );
  return shown.length > 0;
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

/** Once a payment is credited, whatever was waiting for that can go ahead. */
export async function reopenReviews(session: Session, settled: Settled): Promise<void> {
  if (!settled.isNewlyCredited) return;
  await session.query(
    `UPDATE stripe_events SET status = 'retrying', next_attempt_at = ledger_now()
     WHERE (payment_intent_id = $1 OR object_id = $2)
       AND (status = 'needs_review' OR (status = 'retrying' AND attempts > 0))`,
    [settled.payment.paymentIntentId, settled.payment.sessionId],
  );
}

/** What the events of a payment prove, of those that Stripe's API has failed. */
export async function waitingProofs(database: Queryable, paymentIntentId: string | null) {
  const rows = await database.query<{ proof: Reversal }>(
    `SELECT news->'proof' AS proof FROM stripe_events
     WHERE payment_intent_id = $1 AND status = 'retrying' AND attempts > 0 AND news ? 'proof'
     ORDER BY position LIMIT 1000`,
    [paymentIntentId],
  );
  return rows.map(({ proof }) => proof);
}

/** Whether one of the last hundred events, if it came in the last day, had this reason. */
export async function wasIgnoredLately(database: Queryable, reason: string): Promise<boolean> {
  const rows = await database.query(
    `SELECT 1 FROM (SELECT * FROM stripe_events ORDER BY position DESC LIMIT 100) latest
     WHERE reason = $1 AND received_at > (SELECT ledger_now()) - interval '1 day' LIMIT 1`,
    [reason],
  );
  return rows.length > 0;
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
      WHERE status = 'ignored' AND news->>'kind' IN ('none', 'card')
        AND received_at < (SELECT ledger_now()) - interval '30 days'
      ORDER BY position LIMIT 10000 FOR UPDATE SKIP LOCKED)`);
}
