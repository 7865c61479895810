import { Injectable } from '@nestjs/common';
import { Counter, Gauge } from 'prom-client';
import { BackgroundJob, BackgroundWorker } from '../common/background-job';
import { paced } from '../common/pace';
import { Database } from '../database/database';
import { LedgerService, type LedgerTransaction } from '../ledger/ledger.service';
import type { JobRow } from './job';
import { claimJob, countActive, forgetOldJob, saveItems, saveJob } from './job.store';
import { pay, previewGrants, previewRefunds, type Step } from './steps';

/** Their wallets' charges wait for the step's commit. */
const PAYMENTS_PER_STEP = 100;

const activeJobs = new Gauge({
  name: 'wallet_bulk_jobs_active',
  help: 'Bulk jobs that are previewing or running, on all instances together.',
});

const settledItems = new Counter({
  name: 'wallet_bulk_items_total',
  help: 'Refunds and grants of bulk jobs that this instance paid or skipped.',
  labelNames: ['kind', 'status'],
});

/** Takes bulk jobs forward. It keeps nothing in memory, so any instance can take the next step. */
@Injectable()
export class BulkWorker extends BackgroundWorker {
  protected readonly jobs = [
    BackgroundJob.inSteps('bulk jobs', 1000, () => this.step()),
    BackgroundJob.inSteps('forget bulk jobs', 600_000, () =>
      paced(() => this.database.transaction(forgetOldJob)),
    ),
  ];

  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {
    super();
  }

  /** Takes a step of any job and rests. False if there is none to take, or it is another's turn. */
  async step(): Promise<boolean> {
    const active = await this.database.use(countActive);
    activeJobs.set(active);
    if (active === 0) return false;
    // One item alone gets through under a tight time-out, and shows which wallet is damaged.
    return paced(() => this.commitStep(PAYMENTS_PER_STEP).catch(() => this.commitStep(1)));
  }

  private async commitStep(payments: number): Promise<boolean> {
    const step = await this.ledger.transaction(async (ledger) => {
      const job = await claimJob(ledger.session);
      if (!job) return undefined;
      const taken = await this.take(ledger, job, payments);
      await saveItems(ledger.session, job.id, taken.items);
      await saveJob(ledger.session, taken.job);
      return taken;
    });
    for (const { status } of step?.items ?? []) {
      if (status !== 'pending') settledItems.inc({ kind: step?.job.terms.kind, status });
    }
    return step !== undefined;
  }

  private take(ledger: LedgerTransaction, job: JobRow, payments: number): Promise<Step> {
    const { terms, status } = job;
    if (status === 'running') return pay(ledger, job, payments);
    return terms.kind === 'refund'
      ? previewRefunds(ledger.session, job, terms)
      : previewGrants(ledger.session, job, terms, this.ledger);
  }
}
