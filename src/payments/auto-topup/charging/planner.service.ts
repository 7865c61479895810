import { Injectable } from '@nestjs/common';
import { largest } from '../../../common/amounts';
import { Settings } from '../../../config/settings';
import { LedgerService, type LedgerTransaction } from '../../../ledger/ledger.service';
import { Installation } from '../../installation.service';
import { autoTopupAttempts } from '../../stripe.metrics';
import { findEnrolment, scheduleReview, takeTurnFor } from '../enrolment.store';
import { pause } from '../pause';
import { setRefill, takeStanding } from '../refill';
import {
  type Attempt,
  closeUnpaid,
  type Ending,
  noteCharging,
  openAttempt,
  readPurchases,
} from './attempt.store';
import { judge, type Policy } from './need.rules';

/** Decides when a wallet buys. Each decision is one transaction, and none asks Stripe. */
@Injectable()
export class Planner {
  constructor(
    private readonly ledger: LedgerService,
    private readonly installation: Installation,
    private readonly settings: Settings,
  ) {}

  /** Starts an attempt if the wallet needs one. Any number of instances may ask at once. */
  review(userId: string): Promise<void> {
    return this.inTurn(userId, async (ledger, policy) => {
      const { session } = ledger;
      const enrolment = await findEnrolment(session, userId);
      if (!enrolment || enrolment.pauseReason) return setRefill(ledger, userId, undefined);
      const purchases = await readPurchases(session, userId);
      const standing = await takeStanding(ledger, userId);
      const refusedMicros = largest(standing.refusedMicros, enrolment.refusedMicros);
      const judgement = judge(enrolment.terms, { ...standing, refusedMicros }, purchases, policy);

      if (judgement.verdict === 'pause') return pause(ledger, userId, judgement.reason);
      // The end of the open attempt brings the next review.
      if (purchases.open) return scheduleReview(session, userId);
      if (judgement.verdict === 'wait') {
        return scheduleReview(session, userId, judgement.untilMs, judgement.refusedMicros);
      }
      await scheduleReview(session, userId);
      await openAttempt(session, enrolment.terms, refusedMicros);
    });
  }

  /** The last check before money moves: the need, or the user's consent, may have gone meanwhile. */
  mayCharge(attempt: Attempt): Promise<boolean> {
    const userId = attempt.user_id;
    return this.inTurn(userId, async (ledger, policy) => {
      const { session } = ledger;
      const enrolment = await findEnrolment(session, userId);
      if (enrolment?.terms.sessionId !== attempt.session_id || enrolment.pauseReason) return false;
      const purchases = await readPurchases(session, userId);
      const standing = await takeStanding(ledger, userId);
      const refusedMicros = largest(standing.refusedMicros, BigInt(attempt.refused_micros));
      const judgement = judge(enrolment.terms, { ...standing, refusedMicros }, purchases, policy);
      if (judgement.verdict === 'pause') await pause(ledger, userId, judgement.reason);
      return judgement.verdict === 'buy' && noteCharging(session, attempt);
    });
  }

  /** Only for an attempt whose intent can no longer be paid. */
  async end(attempt: Attempt, ending: Ending = {}): Promise<void> {
    const userId = attempt.user_id;
    const hasEnded = await this.inTurn(userId, async (ledger) => {
      if (!(await closeUnpaid(ledger.session, attempt, ending))) return false;
      const enrolment = await findEnrolment(ledger.session, userId);
      // An old card's failure says nothing of the card that has replaced it.
      if (ending.reason && enrolment?.terms.sessionId === attempt.session_id) {
        await pause(ledger, userId, ending.reason);
      } else {
        await scheduleReview(ledger.session, userId, 0);
      }
      return true;
    });
    if (hasEnded) autoTopupAttempts.inc({ outcome: ending.reason ?? 'abandoned' });
  }

  private async inTurn<Result>(
    userId: string,
    work: (ledger: LedgerTransaction, policy: Policy) => Promise<Result>,
  ): Promise<Result> {
    const { stripe, maxTopupDollars, autoTopupGapSeconds: gapSeconds } = this.settings;
    const installationId = await this.installation.id();
    const automaticTax = stripe?.automaticTax ?? false;
    return this.ledger.transaction(async (ledger) => {
      await takeTurnFor(ledger.session, userId);
      return work(ledger, { installationId, maxTopupDollars, automaticTax, gapSeconds });
    });
  }
}
