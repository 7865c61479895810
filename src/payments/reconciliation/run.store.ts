import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../audit/record-audit';
import { formatTime } from '../../common/times';
import { uniqueId } from '../../common/unique-ids';
import { Database } from '../../database/database';
import type { ReconciliationRun } from './run.dto';

/** A run renews its lease every second. If its instance dies, the next run waits this long. */
const LEASE = `ledger_now() + interval '20 seconds'`;
const IS_FREE = 'coalesce(lease_expires_at <= ledger_now(), true)';
const IS_MINE = `run->>'id' = $1::jsonb->>'id'`;

export interface RunRequest {
  readonly author: Author;
  readonly isScheduled?: boolean;
  readonly sinceMs?: number;
  readonly reason?: string;
}

interface Row {
  run: ReconciliationRun | null;
  covered_until: Date | null;
  is_free: boolean;
  is_due: boolean;
}

/** The one row that keeps runs apart over all instances, and shows their progress to each. */
@Injectable()
export class RunStore {
  constructor(private readonly database: Database) {}

  async read() {
    const [{ run, covered_until, is_free, is_due }] = (await this.database.query<Row>(`
      SELECT run, covered_until, ${IS_FREE} AS is_free, next_run_at <= ledger_now() AS is_due
      FROM reconciliation`)) as [Row];
    if (run?.status === 'running' && is_free) {
      Object.assign(run, { status: 'failed', failure: 'Its process stopped before it ended' });
    }
    return { run, coveredUntilMs: covered_until?.getTime(), isDue: is_due && is_free };
  }

  /** `undefined` while another run has the lease, or if a scheduled run is not due. */
  begin({ author, isScheduled = false, sinceMs, reason }: RunRequest) {
    return this.database.transaction(async (session) => {
      const [free] = await session.query<{ now: Date }>(
        `SELECT ledger_now() AS now FROM reconciliation
         WHERE ${IS_FREE} AND (NOT $1 OR next_run_at <= ledger_now()) FOR UPDATE`,
        [isScheduled],
      );
      if (!free) return undefined;
      const run = newRun(author, free.now, sinceMs);
      await session.query(`UPDATE reconciliation SET run = $1, lease_expires_at = ${LEASE}`, [run]);
      if (!isScheduled) {
        const deed = { subject: run.id, reason, after: { since: run.since } };
        await recordAudit(session, author, { action: 'stripe.reconcile', ...deed });
      }
      return run;
    });
  }

  /** Saves progress and renews the lease. False if another run has taken over. */
  async renew(run: ReconciliationRun): Promise<boolean> {
    const sql = `UPDATE reconciliation SET run = $1, lease_expires_at = ${LEASE}
                 WHERE ${IS_MINE} AND lease_expires_at IS NOT NULL RETURNING 1`;
    return (await this.database.transaction((session) => session.query(sql, [run]))).length > 0;
  }

  /** A run with a `since` may have missed something, so the schedule takes no account of it. */
  end(run: ReconciliationRun): Promise<void> {
    return this.database.transaction(async (session) => {
      const [{ now }] = (await session.query('SELECT ledger_now() AS now')) as [{ now: Date }];
      run.finished_at = now.toISOString();
      await session.query(
        `UPDATE reconciliation SET run = $1, lease_expires_at = NULL,
           covered_until = CASE WHEN $2 AND $3 THEN $4 ELSE covered_until END,
           next_run_at = CASE WHEN NOT $2 THEN next_run_at
                              WHEN $3 THEN ledger_now() + interval '1 hour'
                              ELSE ledger_now() + interval '5 minutes' END
         WHERE ${IS_MINE}`,
        [run, run.since === null, run.status === 'succeeded', run.started_at],
      );
    });
  }
}

function newRun({ caller }: Author, now: Date, sinceMs?: number): ReconciliationRun {
  return {
    id: uniqueId('run'),
    status: 'running',
    actor: caller.actor,
    phase: 'refunds',
    since: sinceMs === undefined ? null : formatTime(sinceMs),
    started_at: now.toISOString(),
    finished_at: null,
    checked: { refunds: 0, disputes: 0, sessions: 0, pending: 0 },
    changed: 0,
    credits_added: 0,
    credits_removed: 0,
    changes: [],
    needs_review: 0,
    failure: null,
  };
}
