import type { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import type { Origin } from '../../ledger/commands';
import { NeedsReview, type Reversal } from '../settlement/payment';
import { includesReversal } from '../settlement/payment.rules';
import { findPayments } from '../settlement/payment.store';
import type { Occasion, Settlement } from '../settlement/settlement.service';
import {
  createdAtMs,
  isTopup,
  readCheckout,
  readReversal,
  type StripeObject,
  tokenOf,
} from '../stripe/stripe-objects';
import type { StripeReader } from '../stripe/stripe.reader';
import { TOO_OLD } from '../inbox/event-processor.service';
import { reopenReviews } from '../inbox/event.store';
import { Findings } from './findings';
import type { ReconciliationRun } from './run.dto';
import type { Scope } from './scope';

interface Parts {
  readonly database: Database;
  readonly settlement: Settlement;
  readonly stripe: StripeReader;
  readonly origin: Origin;
  readonly stopping: AbortSignal;
}

const createdFrom = (timeMs: number) => ({ created: { gte: Math.floor(timeMs / 1000) } });

const tokensOf = (page: StripeObject[], field: string) =>
  page.flatMap((object) => tokenOf(object[field]) ?? []);

/** One pass over Stripe's lists, a page at a time. Only a payment that differs is settled. */
export class Comparison {
  private readonly findings: Findings;
  private readonly occasion: Occasion;

  constructor(
    private readonly parts: Parts,
    private readonly scope: Scope,
    private readonly run: ReconciliationRun,
  ) {
    this.findings = new Findings(parts.database, run);
    this.occasion = { origin: parts.origin, alongside: reopenReviews };
  }

  async complete(): Promise<void> {
    // Reversals first, so that a refunded payment is never spendable, even if the run then fails.
    await this.compareReversals('refund', this.scope.refundsFromMs);
    await this.compareReversals('dispute', this.scope.disputesFromMs);
    await this.compareSessions();
    await this.askAfterPending();
  }

  private async compareReversals(kind: Reversal['kind'], fromMs: number): Promise<void> {
    const { database, settlement, stripe } = this.parts;
    const phase = (this.run.phase = `${kind}s`);
    for await (const page of stripe.pages(kind, createdFrom(fromMs))) {
      const intentIds = tokensOf(page, 'payment_intent');
      const payments = await findPayments(database, 'payment_intent_id', intentIds);
      const known = new Map(payments.map((payment) => [payment.paymentIntentId, payment]));
      for (const object of page) {
        this.run.checked[phase] += 1;
        const intentId = tokenOf(object.payment_intent);
        const payment = known.get(intentId);
        const timeMs = createdAtMs(object) ?? Infinity;
        if (!intentId || (!payment && timeMs < this.scope.untracedFromMs)) continue;

        const settled = await this.findings.note(kind, object, async () => {
          if (payment && includesReversal(payment.reversals, readReversal(kind, object))) return;
          const checkout = await settlement.checkoutOf(stripe, intentId);
          return checkout && settlement.refresh(stripe, { checkout }, this.occasion);
        });
        if (!settled) continue;
        known.set(intentId, settled.payment);
        if (settled.payment.status === 'skipped' && timeMs >= this.scope.creditFromMs) {
          await this.findings.keepForReview(kind, object, TOO_OLD, settled.payment.userId);
        }
      }
    }
  }

  private async compareSessions(): Promise<void> {
    this.run.phase = 'sessions';
    const filter = { ...createdFrom(this.scope.sessionsFromMs), status: 'complete' } as const;
    for await (const page of this.parts.stripe.pages('session', filter)) {
      const payments = await findPayments(this.parts.database, 'session_id', tokensOf(page, 'id'));
      const statuses = new Map<unknown, string>(payments.map((one) => [one.sessionId, one.status]));
      const isNews = ({ id, payment_status }: StripeObject) =>
        payment_status === 'paid'
          ? statuses.get(id) !== 'credited'
          : payment_status === 'unpaid' && !statuses.has(id);
      await this.settleSessions(page.filter(isTopup).filter(isNews));
      this.run.checked.sessions += page.length;
    }
  }

  /** A bank debit can succeed weeks after its session has left the range that is listed. */
  private async askAfterPending(): Promise<void> {
    this.run.phase = 'pending';
    const range = [new Date(this.scope.pendingFromMs), new Date(this.scope.sessionsFromMs)];
    for (let afterId = ''; ;) {
      const [next] = await this.parts.database.query<{ session_id: string }>(
        `SELECT session_id FROM payments
         WHERE status = 'pending' AND session_id > $1 AND created_at >= $2 AND created_at < $3
         ORDER BY session_id LIMIT 1`,
        [afterId, ...range],
      );
      if (!next) return;
      afterId = next.session_id;
      const session = await this.parts.stripe.session(afterId);
      this.run.checked.pending += 1;
      if (session?.payment_status === 'paid' && isTopup(session))
        await this.settleSessions([session]);
    }
  }

  /** Together, for speed. Halving gets past one that needs review, and under a tight time-out. */
  private async settleSessions(sessions: StripeObject[]): Promise<void> {
    const [first, second] = sessions;
    if (!first) return;
    this.parts.stopping.throwIfAborted();
    try {
      const news = sessions.map((session) => ({ checkout: readCheckout(session) }));
      const allSettled = await this.parts.settlement.settleAll(news, this.occasion);
      for (const settled of allSettled) this.findings.count(settled);
    } catch (error) {
      if (error instanceof NeedsReview) {
        if (!second) return this.findings.keepForReview('session', first, error.message);
      } else if (!second || !(error instanceof UnavailableError)) throw error;
      await this.settleSessions(sessions.slice(0, sessions.length >> 1));
      await this.settleSessions(sessions.slice(sessions.length >> 1));
    }
  }
}
