import { Injectable } from '@nestjs/common';
import { logger } from '../../common/logger';
import { Database } from '../../database/database';
import { isOutage } from '../../database/failures';
import type { Origin } from '../../ledger/commands';
import { retryNow } from '../auto-topup/charging/attempt.store';
import { Agreements } from '../auto-topup/terms/agreements.service';
import { Installation } from '../installation.service';
import { type Checkout, NeedsReview, wholeDollars } from '../settlement/payment';
import { type Occasion, Overtaken, Settlement } from '../settlement/settlement.service';
import { isTopup, readCheckout } from '../stripe/stripe-objects';
import { StripeFailure } from '../stripe/stripe-failure';
import { StripeGateway } from '../stripe/stripe.gateway';
import { StripeReader } from '../stripe/stripe.reader';
import { type NewsOf, NOT_A_TOPUP } from './event.reader';
import {
  recordAttempt,
  reopenReviews,
  type StoredEvent,
  type Verdict,
  waitingProofs,
} from './event.store';

export const TOO_OLD =
  'The session is older than STRIPE_CREDIT_FROM, and this wallet never credited it. ' +
  'If an earlier system did, adjust the balance by hand';

const NOT_OWN: Verdict = { status: 'ignored', reason: NOT_A_TOPUP };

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
    private readonly installation: Installation,
    private readonly agreements: Agreements,
  ) {
    this.reader = new StripeReader(stripe.call);
  }

  /** Throws only if the database or the wallet itself fails, which leaves the event `retrying`. */
  attempt(event: StoredEvent, origin: Origin): Promise<void> {
    return this.conclude(event, () => this.apply(event, origin));
  }

  /** Takes back what the event proves, and leaves asking Stripe to a later attempt. */
  postpone(event: StoredEvent, origin: Origin): Promise<void> {
    return this.conclude(event, async () => {
      await this.takeProven(event, origin);
      return { status: 'retrying', reason: 'Too many events are waiting for Stripe' };
    });
  }

  private async conclude(event: StoredEvent, work: () => Promise<Verdict | undefined>) {
    let verdict: Verdict | undefined;
    try {
      verdict = this.verdictOnMode(event) ?? (await work().catch(verdictOn));
    } catch (error) {
      // An outage would only fail the note too, after a second wait.
      if (!isOutage(error)) await this.record(event, WALLET_FAILED, error);
      throw error;
    }
    if (verdict) await this.record(event, verdict);
  }

  /** Real money is never ignored, and test money never buys real credits. */
  private verdictOnMode({ news }: StoredEvent): Verdict | undefined {
    if (news.kind === 'none' || news.isLive !== !this.stripe.isLive) return undefined;
    const reason = `It is a ${news.isLive ? 'live' : 'test'} event, and STRIPE_SECRET_KEY is not`;
    const isHarmless = !news.isLive && !['checkout', 'unreadable'].includes(news.kind);
    return { status: isHarmless ? 'ignored' : 'needs_review', reason };
  }

  private async record({ id }: StoredEvent, verdict: Verdict, error?: unknown): Promise<void> {
    const { status, reason } = verdict;
    if (status === 'retrying' || status === 'needs_review') {
      logger.warn({ event_id: id, status, reason, error }, 'Stripe event not applied');
    }
    await this.database.transaction((session) => recordAttempt(session, id, verdict));
  }

  /** Answers the verdict, unless a settlement has recorded it with the money. */
  private async apply(event: StoredEvent, origin: Origin): Promise<Verdict | undefined> {
    const { news } = event;
    const occasion = occasionOf(event, origin);
    switch (news.kind) {
      case 'none':
        return { status: 'ignored', reason: news.reason };
      case 'checkout':
        return this.applyCheckout(news, occasion);
      case 'reversal':
        return this.applyReversal(event, news, occasion).catch(async (error: unknown) => {
          if (error instanceof StripeFailure) await this.takeProven(event, origin);
          throw error;
        });
      case 'unreadable':
        return this.applyMended(event, news, occasion);
      case 'setup':
        return (await this.agreements.agree(this.reader, news.setup))
          ? { status: 'applied', userId: news.setup.userId }
          : { status: 'ignored', reason: 'The page was void by the time it was finished' };
      case 'attempt':
        await this.database.transaction((session) =>
          retryNow(session, news.userId, event.object_id),
        );
        return { status: 'applied', userId: news.userId };
      case 'card': {
        const cardId = event.object_id ?? '';
        const userId = await this.agreements.followCard(this.reader, cardId, news.isDetached);
        if (userId !== undefined) return { status: 'applied', userId };
        return { status: 'ignored', reason: 'No automatic top-up uses this card' };
      }
    }
  }

  private async applyCheckout({ checkout, event }: NewsOf<'checkout'>, occasion: Occasion) {
    // An event that 1.0.0 stored names no order.
    const { orderedCredits = wholeDollars(checkout.amountCents) } = checkout as Partial<Checkout>;
    const proofs = await waitingProofs(this.database, checkout.paymentIntentId);
    await this.settlement.settle(
      { checkout: { ...checkout, orderedCredits }, event, proofs },
      occasion,
    );
    return undefined;
  }

  private async applyReversal(event: StoredEvent, news: NewsOf<'reversal'>, occasion: Occasion) {
    const paymentIntentId =
      event.payment_intent_id ??
      (news.chargeId && (await this.reader.paymentIntentOf(news.chargeId)));
    const checkout =
      paymentIntentId && (await this.settlement.checkoutOf(this.reader, paymentIntentId));
    if (!checkout) return NOT_OWN;
    await this.settlement.refresh(this.reader, { checkout }, occasion, news.proof);
    return undefined;
  }

  /** Only a replay gets here. Staff may have mended the session's metadata at Stripe since. */
  private async applyMended(event: StoredEvent, news: NewsOf<'unreadable'>, occasion: Occasion) {
    const session = event.object_id && (await this.reader.purchase(event.object_id));
    if (!session) throw new NeedsReview(news.reason);
    if (!isTopup(session, await this.installation.id())) return NOT_OWN;
    const mended = { checkout: readCheckout(session), event: news.event };
    await this.settlement.refresh(this.reader, mended, occasion);
    return undefined;
  }

  /** If the payment is not credited yet, its paid event will find the proof waiting. */
  private async takeProven({ news, payment_intent_id }: StoredEvent, origin: Origin) {
    if (news.kind !== 'reversal' || !news.proof || !payment_intent_id) return;
    const checkout = await this.settlement.creditedCheckout(payment_intent_id);
    if (checkout) await this.settlement.settle({ checkout, proofs: [news.proof] }, { origin });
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
