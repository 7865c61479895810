import { Injectable } from '@nestjs/common';
import { BackgroundJob, BackgroundWorker, workOnAll } from '../../common/background-job';
import { Database } from '../../database/database';
import { knownDamagedWallets } from '../../ledger/damage';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import { StripeGateway } from '../stripe/stripe.gateway';
import { openAutoTopups, oldestAutoTopup } from '../stripe.metrics';
import { claimDueAttempts, measureOpenAttempts } from './charging/attempt.store';
import { Charger } from './charging/charger.service';
import { Planner } from './charging/planner.service';
import { dueReviews } from './enrolment.store';

const PAUSE_MS = 500;
const REVIEWS_PER_RUN = 1000;
/** At two or three requests each, this stays well within Stripe's rate limit. */
const PAYMENTS_AT_ONCE = 4;

/** Buys credits apart from the charges that use them up. Any number of instances may do it at once. */
@Injectable()
export class AutoTopupJobs extends BackgroundWorker {
  protected readonly jobs = [
    new BackgroundJob('review automatic top-ups', PAUSE_MS, (stopping) => this.review(stopping)),
    BackgroundJob.inSteps('pay automatic top-ups', PAUSE_MS, () => this.pay()),
    new BackgroundJob('measure automatic top-ups', 2000, () => this.measure()),
  ];
  /** Where the next run goes on, so that wallets which are marked again and again starve no others. */
  private lastMarked = '';

  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly wallets: WalletTerms,
    private readonly planner: Planner,
    private readonly charger: Charger,
  ) {
    super();
  }

  override onApplicationBootstrap(): void {
    if (this.stripe.isEnabled) super.onApplicationBootstrap();
  }

  private async review(stopping: AbortSignal): Promise<void> {
    const marked = await this.wallets.markedForRefill(REVIEWS_PER_RUN, this.lastMarked);
    this.lastMarked = marked[REVIEWS_PER_RUN - 1] ?? '';
    const due = await dueReviews(this.database, REVIEWS_PER_RUN, knownDamagedWallets());
    const failures: unknown[] = [];
    for (const userId of new Set([...marked, ...due])) {
      if (stopping.aborted) return;
      // One wallet that is locked or damaged holds up no other.
      await this.planner.review(userId).catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }

  private async pay(): Promise<boolean> {
    const due = await this.database.transaction((session) =>
      claimDueAttempts(session, PAYMENTS_AT_ONCE),
    );
    return workOnAll(due, (attempt) => this.charger.advance(attempt));
  }

  private async measure(): Promise<void> {
    const rows = await measureOpenAttempts(this.database);
    for (const status of ['started', 'processing']) {
      const row = rows.find((one) => one.status === status);
      openAutoTopups.set({ status }, row?.count ?? 0);
      oldestAutoTopup.set({ status }, row?.oldest_seconds ?? 0);
    }
  }
}
