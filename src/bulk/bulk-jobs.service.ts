import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../audit/record-audit';
import { toCredits } from '../common/amounts';
import { uniqueId } from '../common/unique-ids';
import { readClockMs } from '../database/clock';
import { Database } from '../database/database';
import type { Session } from '../database/session';
import { ApiError, invalidField } from '../http/api-error';
import { invalidCursor, toPage } from '../http/paging';
import { BulkWorker } from './bulk-worker.service';
import type { ItemStatus, JobRow, JobTerms } from './job';
import { countActive, findJob, readItems, saveJob } from './job.store';

const MAX_ACTIVE_JOBS = 20;
/** A request works on its preview this long, so that a small one is ready in its answer. */
const REQUEST_MS = 2000;
/** For the largest list of users. */
const INSERT_MS = 20_000;

interface Order {
  readonly terms: JobTerms;
  readonly idempotencyKey: string;
  readonly userIds?: readonly string[];
}

interface Paging {
  readonly cursor?: string;
  readonly limit: number;
}

/** What staff do with bulk refunds and grants. `BulkWorker` does the work. */
@Injectable()
export class BulkJobs {
  constructor(
    private readonly database: Database,
    private readonly worker: BulkWorker,
  ) {}

  /** Moves no credits: the job lists what it would pay, and waits to be started. */
  async preview(author: Author, order: Order): Promise<{ job: JobRow; replayed: boolean }> {
    const made = await this.database.transaction(
      (session) => insertJob(session, author, order),
      Math.max(INSERT_MS, this.database.timeoutMs),
    );
    let { job } = made;
    const deadlineMs = performance.now() + REQUEST_MS;
    while (job.status === 'previewing' && performance.now() < deadlineMs) {
      if (!(await this.worker.step())) await sleep(20);
      job = await this.read(job.id);
    }
    return { ...made, job };
  }

  read(id: string): Promise<JobRow> {
    return this.database.use((session) => requireJob(session, id));
  }

  /** Newest first. */
  async list({ cursor, limit }: Paging) {
    if (cursor !== undefined && !/^job_[0-9a-z]{23}$/.test(cursor)) throw invalidCursor();
    const rows = await this.database.query<JobRow>(
      'SELECT * FROM bulk_jobs WHERE $1::text IS NULL OR id < $1 ORDER BY id DESC LIMIT $2',
      [cursor, limit + 1],
    );
    return toPage(rows, limit, ({ id }) => id);
  }

  items(id: string, { cursor, limit, status }: Paging & { status?: ItemStatus }) {
    if (cursor !== undefined && !/^[1-9]\d{0,8}$/.test(cursor)) throw invalidCursor();
    return this.database.use(async (session) => {
      await requireJob(session, id);
      const query = { status, after: Number(cursor ?? 0), limit: limit + 1 };
      return toPage(await readItems(session, id, query), limit, (item) => String(item.position));
    });
  }

  /** Its entries name this request, which leads from each of them to the audit record. */
  start(author: Author, id: string): Promise<JobRow> {
    return this.database.transaction(async (session) => {
      const job = await requireJob(session, id, 'FOR UPDATE');
      if (job.status === 'running' || job.status === 'finished') return job;
      if (job.status !== 'ready') {
        const message = `Only a job that is ready can start; this one is ${job.status}`;
        throw new ApiError('invalid_request', { message });
      }
      const { terms, planned, wallets } = job;
      const subject = terms.kind === 'refund' ? { feature: terms.feature } : { name: terms.name };
      const credits = toCredits(BigInt(job.planned_micros));
      await recordAudit(session, author, {
        action: 'bulk.start',
        subject: id,
        reason: terms.reason,
        after: { kind: terms.kind, ...subject, payments: planned, wallets, credits },
      });
      const { actor, name = null } = author.caller;
      const starter = { actor, actor_name: name, request_id: author.id };
      return saveJob(session, { ...job, ...starter, status: 'running' });
    });
  }

  /** Waits for a step that is under way, so nothing is paid after the answer. */
  stop(author: Author, id: string, reason?: string): Promise<JobRow> {
    return this.database.transaction(async (session) => {
      const job = await requireJob(session, id, 'FOR UPDATE');
      if (!['previewing', 'ready', 'running'].includes(job.status)) return job;
      if (job.status === 'running') {
        const after = { payments: job.paid, credits: toCredits(BigInt(job.paid_micros)) };
        await recordAudit(session, author, { action: 'bulk.cancel', subject: id, reason, after });
      }
      return saveJob(session, { ...job, status: 'stopped', next_user_id: null });
    });
  }
}

async function requireJob(session: Session, id: string, lock?: 'FOR UPDATE'): Promise<JobRow> {
  const job = await findJob(session, id, lock);
  if (!job) throw new ApiError('not_found', { message: 'No such job' });
  return job;
}

async function insertJob(session: Session, author: Author, order: Order) {
  const { terms, idempotencyKey } = order;
  const userIds = [...new Set(order.userIds)];
  const keyDigest = hash('sha256', idempotencyKey);
  const requestDigest = hash('sha256', JSON.stringify([idempotencyKey, terms, userIds]));
  await session.takeTurn('new bulk job');
  const [earlier] = await session.query<JobRow>('SELECT * FROM bulk_jobs WHERE key_digest = $1', [
    keyDigest,
  ]);
  if (earlier?.request_digest === requestDigest) return { job: earlier, replayed: true };
  if (earlier) throw new ApiError('idempotency_mismatch', { param: 'idempotency_key' });
  await refuseUntimely(session, terms);
  if ((await countActive(session)) >= MAX_ACTIVE_JOBS) {
    const message = `${MAX_ACTIVE_JOBS} bulk jobs are under way; wait for one, or stop it`;
    throw new ApiError('overloaded', { message });
  }

  const id = uniqueId('job');
  const { actor, name } = author.caller;
  const [job] = await session.query<JobRow>(
    `INSERT INTO bulk_jobs (id, key_digest, request_digest, terms, actor, actor_name, items)
     VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING *`,
    [id, keyDigest, requestDigest, terms, actor, name, userIds.length],
  );
  if (terms.kind === 'grant') {
    await session.query(
      `INSERT INTO bulk_items (job_id, position, user_id, amount_micros, status)
       SELECT $1, ordinality, user_id, $3, 'pending'
       FROM unnest($2::text[]) WITH ORDINALITY listed (user_id)`,
      [id, userIds, terms.amountMicros],
    );
  }
  return { job: job as JobRow, replayed: false };
}

/** A window that is still open would gain charges behind the preview. */
async function refuseUntimely(session: Session, terms: JobTerms): Promise<void> {
  const nowMs = await readClockMs(session);
  if (terms.kind === 'grant') {
    if ((terms.expiresAtMs ?? Infinity) > nowMs) return;
    throw invalidField('expires_at', 'must be in the future');
  }
  if (terms.toMs <= terms.fromMs) throw invalidField('to', 'must be after from');
  if (terms.toMs > nowMs) throw invalidField('to', 'must not be in the future');
}
