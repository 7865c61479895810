import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../../audit/record-audit';
import { Database } from '../../../database/database';
import { LedgerService } from '../../../ledger/ledger.service';
import { NeedsReview } from '../../settlement/payment';
import type { Setup } from '../../stripe/stripe-objects';
import type { StripeReader } from '../../stripe/stripe.reader';
import {
  deleteEnrolment,
  enrol,
  findByCard,
  findEnrolment,
  takeTurnFor,
  updateLast4,
} from '../enrolment.store';
import { pause } from '../pause';
import { setRefill } from '../refill';
import { findPage, recordAgreement, voidOpenPage } from './terms.store';

/** Starts and ends automatic top-up, as the user and their card decide. */
@Injectable()
export class Agreements {
  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {}

  /** Puts a finished page's terms in force, once. False if the page was void by then. */
  async agree(stripe: StripeReader, { userId, sessionId, setupIntentId }: Setup): Promise<boolean> {
    const page = await findPage(this.database, userId, sessionId);
    if (!page || page.agreed_at) return page !== undefined;
    const card = await stripe.cardSavedBy(setupIntentId);
    if (!card) throw new NeedsReview('The setup page was finished, but Stripe has no card from it');
    return this.ledger.transaction(async (ledger) => {
      await takeTurnFor(ledger.session, userId);
      const terms = await recordAgreement(ledger.session, userId, sessionId);
      if (!terms) return (await findPage(ledger.session, userId, sessionId)) !== undefined;
      await enrol(ledger.session, terms, card);
      await setRefill(ledger, userId, terms);
      return true;
    });
  }

  /** A payment that has already gone to the bank still ends, and is credited. */
  turnOff(userId: string, staff?: { author: Author; reason?: string }): Promise<void> {
    return this.ledger.transaction(async (ledger) => {
      const { session } = ledger;
      await takeTurnFor(session, userId);
      await voidOpenPage(session, userId);
      if (!(await deleteEnrolment(session, userId))) return;
      if (staff) {
        const deed = { action: 'auto_topup.turn_off', userId, reason: staff.reason };
        await recordAudit(session, staff.author, deed);
      }
      await setRefill(ledger, userId, undefined);
    });
  }

  /** Follows a change to a saved card. Answers whose it is, if it is one of the wallet's. */
  async followCard(stripe: StripeReader, cardId: string, isDetached: boolean) {
    const userId = await findByCard(this.database, cardId);
    if (userId === undefined) return undefined;
    const card = isDetached ? undefined : await stripe.card(cardId);
    await this.ledger.transaction(async (ledger) => {
      await takeTurnFor(ledger.session, userId);
      const saved = (await findEnrolment(ledger.session, userId))?.card;
      if (saved?.id !== cardId) return;
      if (!card) return pause(ledger, userId, 'card_removed');
      // The networks ask for a new agreement when a card moves to another brand.
      if (card.brand !== saved.brand) return pause(ledger, userId, 'card_changed');
      await updateLast4(ledger.session, userId, card.last4);
    });
    return userId;
  }
}
