import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../audit/record-audit';
import { formatTime } from '../../common/times';
import { uniqueId } from '../../common/unique-ids';
import { Database } from '../../database/database';
import { readSales } from '../settlement/payment.store';
import type { ReconciliationRun } from './run.dto';
import { pauseSeconds, readsPerHour } from './schedule';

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
    if (run) {
      // A run that 1.0.0 stored has neither.
      run.damaged_wallets ??= [];
      run.checked.intents ??= 0;
    }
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

  /** `reads` are the requests to Stripe that count against the schedule's allowance. */
  end(run: ReconciliationRun, reads: number): Promise<void> {
    return this.database.transaction(async (session) => {
      const [before] = (await session.query(
        'SELECT ledger_now() AS now, failures FROM reconciliation FOR UPDATE',
      )) as [{ now: Date; failures: number }];
      run.finished_at = before.now.toISOString();
      await session.query(
        `UPDATE reconciliation SET run = $1, lease_expires_at = NULL WHERE ${IS_MINE}`,
        [run],
      );
      // A run with a `since` may have missed something, so the schedule takes no account of it.
      if (run.since !== null) return;
      const failures = run.status === 'succeeded' ? 0 : before.failures + 1;
      const hourlyReads = readsPerHour((await readSales(session)).paymentsIn30Days);
      await session.query(
        `UPDATE reconciliation SET failures = $2,
           covered_until = CASE WHEN $2 = 0 THEN $3 ELSE covered_until END,
           next_run_at = ledger_now() + $4 * interval '1 second'
         WHERE ${IS_MINE}`,
        [run, failures, run.started_at, pauseSeconds({ reads, failures }, hourlyReads)],
      );
    });
  }
}

function newRun({ caller }: Author, now: Date, sinceMs?: number): ReconciliationRun {
  return {
    id: uniqueId('run'),
    status: 'running',
    actor: caller.actor,
    actor_name: caller.name,
    phase: 'refunds',
    since: sinceMs === undefined ? null : formatTime(sinceMs),
    started_at: now.toISOString(),
    finished_at: null,
    checked: { refunds: 0, disputes: 0, sessions: 0, intents: 0, pending: 0 },
    changed: 0,
    credits_added: 0,
    credits_removed: 0,
    changes: [],
    needs_review: 0,
    damaged_wallets: [],
    failure: null,
  };
}
