import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { BackgroundJob } from '../../common/background-job';
import { logger } from '../../common/logger';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { Agreements } from '../auto-topup/terms/agreements.service';
import { Installation } from '../installation.service';
import { readSales } from '../settlement/payment.store';
import { Overtaken, Settlement } from '../settlement/settlement.service';
import { StripeFailure } from '../stripe/stripe-failure';
import { type StripeCall, StripeGateway } from '../stripe/stripe.gateway';
import { StripeReader } from '../stripe/stripe.reader';
import { Comparison } from './comparison';
import { paced } from './paced-calls';
import type { ReconciliationRun } from './run.dto';
import { type RunRequest, RunStore } from './run.store';
import { pendingPerRun, readsPerHour } from './schedule';
import { scopeOf } from './scope';

const SCHEDULED: RunRequest = {
  author: { id: null, caller: { actor: 'schedule' } },
  isScheduled: true,
};

/** Finds what events should have brought. A run is safe beside events, and safe to cut short. */
@Injectable()
export class Reconciler {
  private readonly stopping = new AbortController();
  private current?: Promise<unknown>;

  constructor(
    private readonly database: Database,
    private readonly settlement: Settlement,
    private readonly stripe: StripeGateway,
    private readonly runs: RunStore,
    private readonly installation: Installation,
    private readonly agreements: Agreements,
  ) {}

  /** Waits up to `maxWaitMs` for its turn. `onStart` gets the run, which changes as it goes. */
  async run(
    request: RunRequest,
    maxWaitMs: number,
    onStart?: (run: ReconciliationRun) => void,
  ): Promise<ReconciliationRun> {
    this.stripe.requireSettings();
    const deadlineMs = performance.now() + maxWaitMs;
    while (performance.now() < deadlineMs && !this.stopping.signal.aborted) {
      const run = await this.runs.begin(request);
      if (run) {
        onStart?.(run);
        return (this.current = this.carryOut(run, request));
      }
      await sleep(250);
    }
    const message = 'Another reconciliation is still running';
    throw new ApiError('overloaded', { message, retryAfterSeconds: 30 });
  }

  async runIfDue(): Promise<void> {
    const run = (await this.runs.read()).isDue && (await this.runs.begin(SCHEDULED));
    if (run) await (this.current = this.carryOut(run, SCHEDULED));
  }

  /** Cuts this instance's run short, and waits until it has given up its lease. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled([this.current]);
  }

  private async carryOut(run: ReconciliationRun, request: RunRequest) {
    const leaseLost = new AbortController();
    const stopping = AbortSignal.any([this.stopping.signal, leaseLost.signal]);
    const heartbeat = new BackgroundJob('renew reconciliation lease', 1000, async () => {
      if (!(await this.runs.renew(run))) leaseLost.abort();
    });
    heartbeat.start();
    let reads = 0;
    const counted: StripeCall = (stripeRequest) => {
      reads += 1;
      return this.stripe.patiently(stopping)(stripeRequest);
    };
    try {
      const parts = {
        database: this.database,
        settlement: this.settlement,
        agreements: this.agreements,
        stripe: new StripeReader(paced(counted, stopping)),
        installationId: await this.installation.id(),
        origin: { actor: run.actor, requestId: request.author.id },
        stopping,
      };
      await new Comparison(parts, await this.scopeFor(request), run).complete();
      run.status = 'succeeded';
      return run;
    } catch (error) {
      const answer = explain(error, stopping);
      run.status = 'failed';
      run.failure = answer?.message ?? 'The database failed, or the wallet did; see the log';
      throw answer ?? error;
    } finally {
      await heartbeat.stop();
      await this.runs.end(run, request.isScheduled ? reads : 0);
      const { id, status, changed, needs_review } = run;
      logger.info({ run_id: id, status, changed, needs_review, reads }, 'reconciliation ended');
    }
  }

  private async scopeFor({ sinceMs, isScheduled }: RunRequest) {
    const { oldestCreditedMs, paymentsIn30Days } = await readSales(this.database);
    return scopeOf({
      creditFromMs: await this.installation.creditFromMs(),
      oldestCreditedMs,
      sinceMs,
      ...(isScheduled && {
        coveredUntilMs: (await this.runs.read()).coveredUntilMs,
        maxPending: pendingPerRun(readsPerHour(paymentsIn30Days)),
      }),
    });
  }
}

function explain(error: unknown, stopping: AbortSignal): ApiError | undefined {
  if (stopping.aborted) return new ApiError('overloaded', { message: 'The run was interrupted' });
  if (error instanceof StripeFailure || error instanceof Overtaken) {
    return new ApiError('upstream_error', { message: error.message });
  }
  return undefined;
}
