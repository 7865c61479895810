import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { Database } from '../../database/database';
import type { AutoTopup, AutoTopupDetail } from './auto-topup.dto';
import { listAttempts, readPurchases } from './charging/attempt.store';
import { isAtMonthlyLimit } from './charging/need.rules';
import type { Enrolment, Purchases } from './enrolment';
import { findEnrolment } from './enrolment.store';
import { listAgreements } from './terms/terms.store';

export const OFF: AutoTopup = {
  status: 'off',
  threshold: null,
  amountDollars: null,
  monthlyLimitDollars: null,
  card: null,
  reason: null,
};

/** It works without Stripe keys, and never calls Stripe. */
@Injectable()
export class AutoTopupReader {
  constructor(private readonly database: Database) {}

  async read(userId: string): Promise<AutoTopup> {
    const enrolment = await findEnrolment(this.database, userId);
    return enrolment ? toAutoTopup(enrolment, await readPurchases(this.database, userId)) : OFF;
  }

  async readForStaff(userId: string): Promise<AutoTopupDetail> {
    const enrolment = await findEnrolment(this.database, userId);
    const purchases = await readPurchases(this.database, userId);
    const agreements = await listAgreements(this.database, userId, 20);
    const attempts = await listAttempts(this.database, userId, 50);
    return {
      ...(enrolment ? toAutoTopup(enrolment, purchases) : OFF),
      monthDollars: purchases.monthDollars,
      agreements: agreements.map(({ session_id, product, statement, agreed_at }) => ({
        session_id,
        product,
        statement,
        agreed_at: agreed_at.toISOString(),
      })),
      attempts: attempts.map((row) => ({
        id: row.id,
        status: row.status,
        reason: row.reason,
        decline_code: row.decline_code,
        credits: row.credits,
        amount: row.amount_cents === null ? null : Number(row.amount_cents) / 100,
        payment_intent_id: row.payment_intent_id,
        started_at: row.started_at.toISOString(),
      })),
    };
  }
}

function toAutoTopup({ terms, card, pauseReason }: Enrolment, purchases: Purchases): AutoTopup {
  const atLimit = isAtMonthlyLimit(terms, purchases) ? 'monthly_limit' : null;
  return {
    status: pauseReason ? 'paused' : 'on',
    threshold: toCredits(terms.thresholdMicros),
    amountDollars: terms.dollars,
    monthlyLimitDollars: terms.monthlyLimitDollars,
    card: { brand: card.brand, last4: card.last4 },
    reason: pauseReason ?? (purchases.open === 'processing' ? 'payment_processing' : atLimit),
  };
}
