import { Injectable } from '@nestjs/common';
import { logger } from '../../../common/logger';
import { Database } from '../../../database/database';
import { isOutage } from '../../../database/failures';
import { reopenReviews, waitingProofs } from '../../inbox/event.store';
import { Installation } from '../../installation.service';
import { Settlement } from '../../settlement/settlement.service';
import { StripeFailure } from '../../stripe/stripe-failure';
import { readCheckout, type StripeObject } from '../../stripe/stripe-objects';
import { StripeGateway } from '../../stripe/stripe.gateway';
import { StripeReader } from '../../stripe/stripe.reader';
import { findEnrolment } from '../enrolment.store';
import { findPage } from '../terms/terms.store';
import { type Attempt, attachIntent, type Ending, retryLater } from './attempt.store';
import {
  cancelIntent,
  confirmIntent,
  createIntent,
  endingOfDecline,
  endingOfRefusal,
} from './intent.requests';
import { Planner } from './planner.service';

const OCCASION = { origin: { actor: 'stripe', requestId: null }, alongside: reopenReviews };

/**
 * Takes an attempt to its end: create an intent, store its id, and only then confirm it. An intent
 * is paid at most once, and an attempt ends only when its intent is paid or can no longer be. So a
 * need gives one payment, without relying on Stripe's idempotency keys, which lapse.
 */
@Injectable()
export class Charger {
  private readonly reader: StripeReader;

  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly installation: Installation,
    private readonly planner: Planner,
    private readonly settlement: Settlement,
  ) {
    this.reader = new StripeReader(stripe.call);
  }

  /** Safe to repeat, to run twice at once, and to cut short anywhere. */
  async advance(attempt: Attempt): Promise<void> {
    try {
      const page = await findPage(this.database, attempt.user_id, attempt.session_id);
      // In a restored copy, the intent is the original's to pay or to cancel.
      if (page?.installation_id !== (await this.installation.id())) await this.planner.end(attempt);
      else if (attempt.payment_intent_id) await this.resume(attempt, attempt.payment_intent_id);
      else await this.begin(attempt);
    } catch (error) {
      if (isOutage(error)) throw error;
      logger.warn({ attempt_id: attempt.id, error }, 'automatic top-up will be tried again');
      await this.database.transaction((session) => retryLater(session, attempt, false));
    }
  }

  private async begin(attempt: Attempt): Promise<void> {
    const enrolment = await findEnrolment(this.database, attempt.user_id);
    if (enrolment?.terms.sessionId !== attempt.session_id || enrolment.pauseReason) {
      return this.planner.end(attempt);
    }
    const addsTax = enrolment.terms.isTaxed && this.stripe.requireSettings().automaticTax;
    const made = await createIntent(this.stripe.call, enrolment, addsTax).catch(onlyRefusal);
    if (made instanceof StripeFailure) return this.planner.end(attempt, endingOfRefusal(made));
    const isAttached = await this.database.transaction((session) =>
      attachIntent(session, attempt, made.id, made.cents),
    );
    if (isAttached) await this.confirm({ ...attempt, payment_intent_id: made.id }, made.id);
  }

  private async resume(attempt: Attempt, intentId: string): Promise<void> {
    const intent = await this.read(intentId);
    if (intent.status === 'requires_confirmation') await this.confirm(attempt, intentId);
    else await this.follow(attempt, intentId, intent);
  }

  private async confirm(attempt: Attempt, intentId: string): Promise<void> {
    if (!(await this.planner.mayCharge(attempt))) return this.cancel(attempt, intentId);
    const answer = await confirmIntent(this.stripe.call, intentId).catch(onlyRefusal);
    if (!(answer instanceof StripeFailure)) return this.follow(attempt, intentId, answer);
    // A decline, but also what Stripe says when another instance has just paid it.
    const intent = await this.read(intentId);
    if (intent.status !== 'requires_confirmation') return this.follow(attempt, intentId, intent);
    return this.cancel(attempt, intentId, endingOfRefusal(answer));
  }

  private async follow(attempt: Attempt, intentId: string, intent: StripeObject): Promise<void> {
    switch (intent.status) {
      case 'succeeded': {
        const proofs = await waitingProofs(this.database, intentId);
        await this.settlement.settle(
          { checkout: readCheckout(intent), event: 'paid', proofs },
          OCCASION,
        );
        return;
      }
      case 'requires_payment_method':
        return this.planner.end(attempt, endingOfDecline(intent));
      case 'requires_action':
        return this.cancel(attempt, intentId, { reason: 'authentication_required' });
      case 'canceled': {
        // Someone who cancels it in Stripe's Dashboard does not want another in its place.
        const isOwnDoing = intent.cancellation_reason === 'abandoned';
        return this.planner.end(attempt, isOwnDoing ? {} : { reason: 'payment_refused' });
      }
      default:
        await this.database.transaction((session) =>
          retryLater(session, attempt, intent.status === 'processing'),
        );
    }
  }

  /** If it was paid meanwhile, Stripe refuses, and the next try finds it paid. */
  private async cancel(attempt: Attempt, intentId: string, ending?: Ending): Promise<void> {
    await cancelIntent(this.stripe.call, intentId);
    await this.planner.end(attempt, ending);
  }

  /** One that Stripe does not know, as under another account's key, may still have been paid. */
  private async read(intentId: string): Promise<StripeObject> {
    const intent = await this.reader.purchase(intentId);
    if (!intent) throw new StripeFailure({ statusCode: 404 });
    return intent;
  }
}

function onlyRefusal(error: unknown): StripeFailure {
  if (error instanceof StripeFailure && error.isRefusal) return error;
  throw error;
}
