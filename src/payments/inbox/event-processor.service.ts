import { Injectable } from '@nestjs/common';
import { logger } from '../../common/logger';
import { Database } from '../../database/database';
import { isOutage } from '../../database/failures';
import type { Origin } from '../../ledger/commands';
import { NeedsReview } from '../settlement/payment';
import { type Occasion, Overtaken, Settlement } from '../settlement/settlement.service';
import { isTopup, readCheckout } from '../stripe/stripe-objects';
import { StripeFailure, StripeGateway } from '../stripe/stripe.gateway';
import { StripeReader } from '../stripe/stripe.reader';
import { NOT_A_TOPUP } from './event.reader';
import { recordAttempt, reopenReviews, type StoredEvent, type Verdict } from './event.store';

export const TOO_OLD =
  'The session is older than STRIPE_CREDIT_FROM, and this wallet never credited it. ' +
  'If an earlier system did, adjust the balance by hand';

const WALLET_FAILED: Verdict = {
  status: 'retrying',
  reason: 'The wallet failed while applying it. Look for the event’s id in the log, and run verify',
};

/** Makes one attempt at a stored event, for the webhook, the retry job and staff alike. */
@Injectable()
export class EventProcessor {
  private readonly reader: StripeReader;

  constructor(
    private readonly database: Database,
    private readonly settlement: Settlement,
    private readonly stripe: StripeGateway,
  ) {
    this.reader = new StripeReader(stripe.call);
  }

  /** Throws only if the database or the wallet itself fails, which leaves the event `retrying`. */
  async attempt(event: StoredEvent, origin: Origin): Promise<void> {
    let verdict: Verdict | undefined;
    try {
      verdict = await this.apply(event, origin).catch(verdictOn);
    } catch (error) {
      // An outage would only fail the note too, after a second wait.
      if (!isOutage(error)) await this.record(event, WALLET_FAILED, error);
      throw error;
    }
    if (verdict) await this.record(event, verdict);
  }

  private async record({ id }: StoredEvent, verdict: Verdict, error?: unknown): Promise<void> {
    const { status, reason } = verdict;
    if (status !== 'ignored') {
      logger.warn({ event_id: id, status, reason, error }, 'Stripe event not applied');
    }
    await this.database.transaction((session) => recordAttempt(session, id, verdict));
  }

  /** Answers why the event was not settled. If it was, the settlement has recorded that. */
  private async apply(event: StoredEvent, origin: Origin): Promise<Verdict | undefined> {
    const { news } = event;
    if (news.kind === 'none') return { status: 'ignored', reason: news.reason };
    if (news.isLive === !this.stripe.isLive) {
      const reason = `It is a ${news.isLive ? 'live' : 'test'} event, and STRIPE_SECRET_KEY is not`;
      // Real money is never ignored, and test money never buys real credits.
      const isHarmless = !news.isLive && news.kind === 'reversal';
      return { status: isHarmless ? 'ignored' : 'needs_review', reason };
    }

    const occasion = occasionOf(event, origin);
    if (news.kind === 'checkout') {
      await this.settlement.settle(news, occasion);
    } else if (news.kind === 'reversal') {
      const paymentIntentId =
        event.payment_intent_id ??
        (news.chargeId && (await this.reader.paymentIntentOf(news.chargeId)));
      const checkout =
        paymentIntentId && (await this.settlement.checkoutOf(this.reader, paymentIntentId));
      if (!checkout) return { status: 'ignored', reason: NOT_A_TOPUP };
      await this.settlement.refresh(this.reader, { checkout }, occasion);
    } else {
      // Only a replay gets here. Staff may have mended the session's metadata at Stripe since.
      const session = event.object_id && (await this.reader.session(event.object_id));
      if (!session) throw new NeedsReview(news.reason);
      if (!isTopup(session)) return { status: 'ignored', reason: NOT_A_TOPUP };
      const mended = { checkout: readCheckout(session), event: news.event };
      await this.settlement.refresh(this.reader, mended, occasion);
    }
    return undefined;
  }
}

function occasionOf({ id, news }: StoredEvent, origin: Origin): Occasion {
  return {
    origin,
    async alongside(session, settled) {
      const { status, userId } = settled.payment;
      const verdict: Verdict =
        status === 'skipped' && news.kind === 'reversal'
          ? { status: 'needs_review', reason: TOO_OLD, userId }
          : { status: 'applied', userId };
      // Both are sent at once: none may follow the rollback that another statement's failure brings.
      await Promise.all([reopenReviews(session, settled), recordAttempt(session, id, verdict)]);
    },
  };
}

function verdictOn(error: unknown): Verdict {
  if (error instanceof NeedsReview) return { status: 'needs_review', reason: error.message };
  if (error instanceof StripeFailure || error instanceof Overtaken) {
    return { status: 'retrying', reason: error.message };
  }
  throw error;
}
