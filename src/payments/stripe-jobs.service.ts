import { Injectable } from '@nestjs/common';
import { BackgroundJob, BackgroundWorker, workOnAll } from '../common/background-job';
import { Database } from '../database/database';
import { forgetUnfinished } from './settlement/payment.store';
import { Payments } from './settlement/payments.service';
import { KeyCheck } from './stripe/key-check.service';
import { StripeGateway } from './stripe/stripe.gateway';
import { TopupKeys } from './checkout/topup-keys.service';
import { EventProcessor } from './inbox/event-processor.service';
import { claimDueEvents, forgetIgnoredEvents } from './inbox/event.store';
import { Reconciler } from './reconciliation/reconciler.service';
import { RunStore } from './reconciliation/run.store';
import { eventBacklog, reconciledUntil } from './stripe.metrics';

const RETRIES_AT_ONCE = 2;

/** Background work for Stripe. Any number of instances may do it at once. */
@Injectable()
export class StripeJobs extends BackgroundWorker {
  protected readonly jobs = [
    BackgroundJob.inSteps('retry Stripe events', 1000, () => this.retryEvents()),
    new BackgroundJob('reconcile', 2000, () => this.reconciler.runIfDue()),
    // A scrape only reads the gauges, so no outage of the database can fail or hold it.
    new BackgroundJob('measure Stripe backlog', 2000, () => this.measure()),
    new BackgroundJob('check Stripe key', 1000, (stopping) => this.keyCheck.runIfDue(stopping)),
    new BackgroundJob('tidy Stripe tables', 600_000, () => this.tidy()),
  ];

  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly processor: EventProcessor,
    private readonly reconciler: Reconciler,
    private readonly runs: RunStore,
    private readonly payments: Payments,
    private readonly topupKeys: TopupKeys,
    private readonly keyCheck: KeyCheck,
  ) {
    super();
  }

  override onApplicationBootstrap(): void {
    if (this.stripe.isEnabled) super.onApplicationBootstrap();
  }

  override async onModuleDestroy(): Promise<void> {
    await Promise.all([this.reconciler.stop(), super.onModuleDestroy()]);
  }

  private async retryEvents(): Promise<boolean> {
    const due = await this.database.transaction((session) =>
      claimDueEvents(session, RETRIES_AT_ONCE),
    );
    return workOnAll(due, (event) =>
      this.processor.attempt(event, { actor: 'stripe', requestId: null }),
    );
  }

  private async measure(): Promise<void> {
    const backlog = await this.payments.backlog();
    eventBacklog.set({ status: 'retrying' }, backlog.retrying);
    eventBacklog.set({ status: 'needs_review' }, backlog.needs_review);
    reconciledUntil.set(((await this.runs.read()).coveredUntilMs ?? 0) / 1000);
  }

  private async tidy(): Promise<void> {
    await this.topupKeys.forgetExpired();
    await this.database.transaction(forgetIgnoredEvents);
    await this.database.transaction(forgetUnfinished);
  }
}
