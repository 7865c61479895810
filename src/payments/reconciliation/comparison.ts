import type { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import type { Origin } from '../../ledger/commands';
import { NeedsReview, type Reversal } from '../settlement/payment';
import { findPayments, listPending, noteAsked } from '../settlement/payment.store';
import { includesReversal } from '../settlement/reversal.rules';
import type { Occasion, Settlement } from '../settlement/settlement.service';
import {
  createdAtMs,
  isPaid,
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
  readonly installationId: string;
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
          const reversal = readReversal(kind, object, 0);
          if (payment && includesReversal(payment.reversals, reversal)) return;
          const checkout = await settlement.checkoutOf(stripe, intentId);
          return checkout && settlement.refresh(stripe, { checkout }, this.occasion, reversal);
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
      const isNews = (session: StripeObject) =>
        isPaid(session)
          ? statuses.get(session.id) !== 'credited'
          : session.payment_status === 'unpaid' && !statuses.has(session.id);
      const topups = page.filter((session) => isTopup(session, this.parts.installationId));
      await this.settleSessions(topups.filter(isNews));
      this.run.checked.sessions += page.length;
    }
  }

  /** A bank debit can succeed weeks after its session has left the range that is listed. */
  private async askAfterPending(): Promise<void> {
    this.run.phase = 'pending';
    const { database, stripe, installationId } = this.parts;
    const { pendingFromMs: fromMs, sessionsFromMs: toMs, maxPending } = this.scope;
    for (const sessionId of await listPending(database, fromMs, toMs, maxPending)) {
      const session = await stripe.session(sessionId);
      await database.transaction((transaction) => noteAsked(transaction, sessionId));
      this.run.checked.pending += 1;
      if (session && isPaid(session) && isTopup(session, installationId)) {
        await this.settleSessions([session]);
      }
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
