import { REST_PER_WORK } from '../common/pace';
import type { Session } from '../database/session';
import type { ItemRow, ItemStatus, JobRow } from './job';

export const BULK_TURN = 'bulk work';
export const KEPT_DAYS = 30;

const IS_ACTIVE = `status IN ('previewing', 'running')`;

export async function countActive(session: Session): Promise<number> {
  const sql = `SELECT count(*)::int FROM bulk_jobs WHERE ${IS_ACTIVE}`;
  return (await session.query<{ count: number }>(sql))[0]?.count ?? 0;
}

// At random, so that neither a long job nor one that keeps failing holds the others up.
const CLAIM = `
  SELECT * FROM bulk_jobs WHERE ${IS_ACTIVE} AND NOT EXISTS (
    SELECT FROM bulk_jobs WHERE ${IS_ACTIVE} AND resting_until > clock_timestamp())
  ORDER BY random() LIMIT 1 FOR UPDATE`;

/** All instances together take one step at a time. A crash ends the transaction, and the claim. */
export async function claimJob(session: Session): Promise<JobRow | undefined> {
  const [turn] = await session.query<{ is_mine: boolean }>(
    'SELECT pg_try_advisory_xact_lock(hashtextextended($1, 0)) AS is_mine',
    [BULK_TURN],
  );
  return turn?.is_mine ? (await session.query<JobRow>(CLAIM))[0] : undefined;
}

export async function findJob(session: Session, id: string, lock: 'FOR UPDATE' | '' = '') {
  return (await session.query<JobRow>(`SELECT * FROM bulk_jobs WHERE id = $1 ${lock}`, [id]))[0];
}

/** Saves the job as it is now. Its status decides its times. */
export async function saveJob(session: Session, job: JobRow): Promise<JobRow> {
  const [saved] = await session.query<JobRow>(
    `UPDATE bulk_jobs SET
       (status, actor, actor_name, request_id, next_user_id, next_sequence, checked, items, wallets,
        planned, planned_micros, paid, paid_micros, skipped) =
       (job.status, job.actor, job.actor_name, job.request_id, job.next_user_id, job.next_sequence,
        job.checked, job.items, job.wallets, job.planned, job.planned_micros, job.paid,
        job.paid_micros, job.skipped),
       started_at = coalesce(job.started_at, CASE WHEN job.status = 'running' THEN ledger_now() END),
       ended_at = CASE WHEN job.status IN ('finished', 'stopped', 'too_large') THEN ledger_now() END,
       resting_until = clock_timestamp() + ${REST_PER_WORK} * (clock_timestamp() - now())
     FROM json_populate_record(NULL::bulk_jobs, $1) job
     WHERE bulk_jobs.id = job.id RETURNING bulk_jobs.*`,
    [JSON.stringify(job)],
  );
  return saved as JobRow;
}

export async function saveItems(session: Session, jobId: string, items: readonly ItemRow[]) {
  await session.query(
    `INSERT INTO bulk_items SELECT * FROM json_populate_recordset(NULL::bulk_items, $1)
     ON CONFLICT (job_id, position) DO UPDATE
     SET (amount_micros, status, transaction_id, skip_reason) =
         (excluded.amount_micros, excluded.status, excluded.transaction_id, excluded.skip_reason)`,
    [JSON.stringify(items.map((item) => ({ ...item, job_id: jobId })))],
  );
}

interface ItemQuery {
  readonly status?: ItemStatus;
  readonly after?: number;
  readonly limit: number;
}

const READ_ALL = `
  SELECT * FROM bulk_items WHERE job_id = $1 AND position > $2 ORDER BY position LIMIT $3`;

// Only the index by status has this order. Given `status = $4`, the planner may walk the whole job.
const withStatus = (direction: 'ASC' | 'DESC') => `
  SELECT * FROM bulk_items WHERE job_id = $1 AND (status, position) > ($4, $2) AND status <= $4
  ORDER BY status ${direction}, position ${direction} LIMIT $3`;

export function readItems(
  session: Session,
  jobId: string,
  { status, after = 0, limit }: ItemQuery,
) {
  return status
    ? session.query<ItemRow>(withStatus('ASC'), [jobId, after, limit, status])
    : session.query<ItemRow>(READ_ALL, [jobId, after, limit]);
}

export async function lastPendingUser(session: Session, jobId: string) {
  return (await session.query<ItemRow>(withStatus('DESC'), [jobId, 0, 1, 'pending']))[0]?.user_id;
}

/** Deletes part of one old job, and says whether there was one. The entries and the audit log stay. */
export async function forgetOldJob(session: Session): Promise<boolean> {
  const [old] = await session.query<JobRow>(`
    UPDATE bulk_jobs SET status = CASE WHEN status = 'ready' THEN 'stopped' ELSE status END
    WHERE id = (SELECT id FROM bulk_jobs WHERE NOT ${IS_ACTIVE} AND coalesce(ended_at, created_at) <
                  (SELECT ledger_now()) - interval '${KEPT_DAYS} days' ORDER BY id LIMIT 1)
      AND NOT ${IS_ACTIVE} RETURNING id`);
  if (!old) return false;
  const deleted = await session.query(
    `DELETE FROM bulk_items WHERE job_id = $1 AND position IN (
       SELECT position FROM bulk_items WHERE job_id = $1 ORDER BY position LIMIT 2000) RETURNING 1`,
    [old.id],
  );
  if (deleted.length === 0) await session.query('DELETE FROM bulk_jobs WHERE id = $1', [old.id]);
  return true;
}
