import type { Database } from '../../database/database';
import type { Origin } from '../../ledger/commands';
import type { Agreements } from '../auto-topup/terms/agreements.service';
import { isAutoTopupInUse } from '../auto-topup/terms/terms.store';
import type { Reversal } from '../settlement/payment';
import { findPayments, listPending, noteAsked } from '../settlement/payment.store';
import { includesReversal } from '../settlement/reversal.rules';
import type { Occasion, Settlement } from '../settlement/settlement.service';
import {
  createdAtMs,
  isPaid,
  isTopup,
  readCheckout,
  readReversal,
  readSetup,
  type Setup,
  type StripeObject,
  tokenOf,
} from '../stripe/stripe-objects';
import type { StripeReader } from '../stripe/stripe.reader';
import { TOO_OLD } from '../inbox/event-processor.service';
import { reopenReviews } from '../inbox/event.store';
import { Findings, needsPerson } from './findings';
import type { ReconciliationRun } from './run.dto';
import type { Scope } from './scope';

interface Parts {
  readonly database: Database;
  readonly settlement: Settlement;
  readonly agreements: Agreements;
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
    await this.compareAutoTopups();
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
    const { stripe, installationId } = this.parts;
    this.run.phase = 'sessions';
    const filter = { ...createdFrom(this.scope.sessionsFromMs), status: 'complete' } as const;
    for await (const page of stripe.pages('session', filter)) {
      await this.comparePurchases(page);
      for (const session of page) {
        const setup = readSetup(session, installationId);
        if (setup) await this.agree(setup);
      }
      this.run.checked.sessions += page.length;
    }
  }

  /** Their attempts follow them to the end. This finds those that a restored backup has lost. */
  private async compareAutoTopups(): Promise<void> {
    if (!(await isAutoTopupInUse(this.parts.database))) return;
    this.run.phase = 'intents';
    const filter = createdFrom(this.scope.sessionsFromMs);
    for await (const page of this.parts.stripe.pages('intent', filter)) {
      await this.comparePurchases(page);
      this.run.checked.intents += page.length;
    }
  }

  private async comparePurchases(page: StripeObject[]): Promise<void> {
    const topups = page.filter((purchase) => isTopup(purchase, this.parts.installationId));
    const payments = await findPayments(this.parts.database, 'session_id', tokensOf(topups, 'id'));
    const statuses = new Map<unknown, string>(payments.map((one) => [one.sessionId, one.status]));
    const isNews = (purchase: StripeObject) => {
      const status = statuses.get(purchase.id) ?? 'open';
      if (isPaid(purchase)) return status !== 'credited';
      return purchase.payment_status === 'unpaid' && status === 'open';
    };
    await this.settleSessions(topups.filter(isNews));
  }

  /** A page that cannot take effect moves no money, and the user can finish another. */
  private async agree(setup: Setup): Promise<void> {
    await this.parts.agreements.agree(this.parts.stripe, setup).catch((error: unknown) => {
      if (!needsPerson(error)) throw error;
    });
  }

  /** A bank debit can succeed weeks after its session has left the range that is listed. */
  private async askAfterPending(): Promise<void> {
    this.run.phase = 'pending';
    const { database, stripe, installationId } = this.parts;
    const { pendingFromMs: fromMs, sessionsFromMs: toMs, maxPending } = this.scope;
    for (const sessionId of await listPending(database, fromMs, toMs, maxPending)) {
      const session = await stripe.purchase(sessionId);
      await database.transaction((transaction) => noteAsked(transaction, sessionId));
      this.run.checked.pending += 1;
      if (session && isPaid(session) && isTopup(session, installationId)) {
        await this.settleSessions([session]);
      }
    }
  }

  /** Together, for speed. Halving finds the one that fails, and gets under a tight time-out. */
  private async settleSessions(sessions: StripeObject[]): Promise<void> {
    const [first, second] = sessions;
    if (!first) return;
    this.parts.stopping.throwIfAborted();
    try {
      const news = sessions.map((session) => ({ checkout: readCheckout(session) }));
      const allSettled = await this.parts.settlement.settleAll(news, this.occasion);
      for (const settled of allSettled) this.findings.count(settled);
    } catch (error) {
      if (!second) {
        if (needsPerson(error)) return this.findings.passOver('session', first, error);
        throw error;
      }
      await this.settleSessions(sessions.slice(0, sessions.length >> 1));
      await this.settleSessions(sessions.slice(sessions.length >> 1));
    }
  }
}
