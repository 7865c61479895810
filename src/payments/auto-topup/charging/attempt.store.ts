import { uniqueId } from '../../../common/unique-ids';
import type { Session } from '../../../database/session';
import type { Queryable } from '../../settlement/payment.store';
import type { PauseReason, Purchases } from '../enrolment';
import type { Page } from '../terms/terms.store';

export const ATTEMPT_STATUSES = [
  'started',
  'processing',
  'succeeded',
  'failed',
  'abandoned',
] as const;
export type AttemptStatus = (typeof ATTEMPT_STATUSES)[number];

export interface Attempt {
  user_id: string;
  id: string;
  session_id: string;
  status: AttemptStatus;
  reason: PauseReason | null;
  decline_code: string | null;
  credits: number;
  refused_micros: string;
  payment_intent_id: string | null;
  amount_cents: string | null;
  started_at: Date;
}

/** An attempt that ends without money. With no reason, it was no longer wanted. */
export interface Ending {
  readonly reason?: PauseReason;
  /** Stripe's own code for it. */
  readonly code?: string;
}

const IS_OPEN = 'next_try_at IS NOT NULL';
const THIS_ONE = `user_id = $1 AND id = $2 AND ${IS_OPEN}`;

/** Answers whether the attempt was still open, and met `condition`. */
async function update(
  session: Session,
  attempt: Attempt,
  change: string,
  values: unknown[],
  condition = 'true',
) {
  const sql = `UPDATE auto_topup_attempts SET ${change} WHERE ${THIS_ONE} AND ${condition} RETURNING 1`;
  return (await session.query(sql, [attempt.user_id, attempt.id, ...values])).length > 0;
}

/** A unique index refuses a second open attempt, whatever its caller has overlooked. */
export async function openAttempt(session: Session, terms: Page, refusedMicros: bigint) {
  await session.query(
    `INSERT INTO auto_topup_attempts (user_id, id, session_id, status, credits, refused_micros, next_try_at)
     VALUES ($1, $2, $3, 'started', $4, $5, ledger_now())`,
    [terms.userId, uniqueId('try'), terms.sessionId, terms.dollars, refusedMicros],
  );
}

/** The claim only spares Stripe's API: two instances at one attempt still make one payment. */
export function claimDueAttempts(session: Session, limit: number): Promise<Attempt[]> {
  return session.query<Attempt>(
    `WITH due AS MATERIALIZED (
       SELECT user_id, id FROM auto_topup_attempts WHERE next_try_at <= (SELECT ledger_now())
       ORDER BY next_try_at LIMIT $1 FOR UPDATE SKIP LOCKED)
     UPDATE auto_topup_attempts
     SET next_try_at = ledger_now() + interval '15 seconds', tries = tries + 1
     WHERE (user_id, id) IN (TABLE due) RETURNING *`,
    [limit],
  );
}

/** False if the attempt has ended, or has another intent. This one must then never be confirmed. */
export function attachIntent(session: Session, attempt: Attempt, intentId: string, cents: number) {
  const change = 'payment_intent_id = $3, amount_cents = $4';
  return update(session, attempt, change, [intentId, cents], 'payment_intent_id IS NULL');
}

export function noteCharging(session: Session, attempt: Attempt): Promise<boolean> {
  return update(session, attempt, 'charged_at = ledger_now()', []);
}

/** Stripe's events bring the next look forward. Without them, a bank's silence is polled hourly. */
export function retryLater(session: Session, attempt: Attempt, isProcessing: boolean) {
  const change = `status = CASE WHEN $3 THEN 'processing' ELSE status END,
    next_try_at = ledger_now() + interval '1 second' *
      least(2 ^ least(tries - 1, 12), CASE WHEN $3 OR tries > 20 THEN 3600 ELSE 300 END)`;
  return update(session, attempt, change, [isProcessing]);
}

export async function retryNow(session: Session, userId: string, intentId: string | null) {
  await session.query(
    `UPDATE auto_topup_attempts SET next_try_at = ledger_now()
     WHERE user_id = $1 AND payment_intent_id = $2 AND ${IS_OPEN}`,
    [userId, intentId],
  );
}

/** Does nothing if another instance has given the attempt an intent that the caller never saw. */
export function closeUnpaid(session: Session, attempt: Attempt, { reason, code }: Ending) {
  return update(
    session,
    attempt,
    'status = $3, reason = $4, decline_code = $5, next_try_at = NULL',
    [reason ? 'failed' : 'abandoned', reason, code, attempt.payment_intent_id],
    'payment_intent_id IS NOT DISTINCT FROM $6',
  );
}

export async function closeSucceeded(session: Session, userId: string, intentId: string) {
  await session.query(
    `UPDATE auto_topup_attempts SET status = 'succeeded', reason = NULL, next_try_at = NULL,
       charged_at = coalesce(charged_at, started_at)
     WHERE user_id = $1 AND payment_intent_id = $2`,
    [userId, intentId],
  );
}

export async function readPurchases(database: Queryable, userId: string): Promise<Purchases> {
  const [row] = (await database.query(
    `WITH clock AS MATERIALIZED (SELECT ledger_now() AS now)
     SELECT (SELECT now FROM clock) AS now,
       max(status) FILTER (WHERE ${IS_OPEN}) AS open,
       max(charged_at) FILTER (WHERE status = 'succeeded') AS last_at,
       coalesce(sum(credits) FILTER (WHERE status = 'succeeded'
         AND charged_at >= (SELECT date_trunc('month', now, 'UTC') FROM clock)), 0)::int AS month
     FROM auto_topup_attempts WHERE user_id = $1`,
    [userId],
  )) as [{ now: Date; open: Purchases['open'] | null; last_at: Date | null; month: number }];
  return {
    nowMs: row.now.getTime(),
    monthDollars: row.month,
    lastAtMs: row.last_at?.getTime(),
    open: row.open ?? undefined,
  };
}

/** Newest first. */
export function listAttempts(database: Queryable, userId: string, limit: number) {
  return database.query<Attempt>(
    `SELECT * FROM auto_topup_attempts WHERE user_id = $1 ORDER BY started_at DESC, id DESC LIMIT $2`,
    [userId, limit],
  );
}

export function measureOpenAttempts(database: Queryable) {
  return database.query<{ status: AttemptStatus; count: number; oldest_seconds: number }>(
    `SELECT status, count(*)::int,
            extract(epoch FROM (SELECT ledger_now()) - min(started_at))::float8 AS oldest_seconds
     FROM auto_topup_attempts WHERE ${IS_OPEN} GROUP BY status`,
  );
}
