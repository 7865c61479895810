import type { LedgerTransaction } from '../../ledger/ledger.service';
import type { Settled } from '../settlement/payment';
import { closeSucceeded } from './charging/attempt.store';
import type { PauseReason } from './enrolment';
import { findEnrolment, savePause, takeTurnFor } from './enrolment.store';
import { announceFailure, setRefill, takeStanding } from './refill';
import { voidOpenPage } from './terms/terms.store';

/** These are about the user and not the card, and products hear of them by their own events. */
const OF_THE_USER: readonly PauseReason[] = ['refund', 'dispute', 'suspension'];

/** The caller has the wallet's turn. An earlier pause keeps its reason. */
export async function pause(ledger: LedgerTransaction, userId: string, reason: PauseReason) {
  const enrolment = await findEnrolment(ledger.session, userId);
  if (!enrolment) return;
  const isOfTheUser = OF_THE_USER.includes(reason);
  // Or news of a page that was finished before this could end the pause.
  if (isOfTheUser) await voidOpenPage(ledger.session, userId);
  if (enrolment.pauseReason) return;
  await savePause(ledger.session, userId, reason);
  await setRefill(ledger, userId, undefined);
  if (!isOfTheUser) await announceFailure(ledger, userId, reason);
}

export function endsAttempt({ payment, isNewlyCredited }: Settled): boolean {
  return isNewlyCredited && payment.sessionId === payment.paymentIntentId;
}

/** What a payment's news means for automatic top-up. It commits with the payment's credits. */
export async function followPayment(ledger: LedgerTransaction, settled: Settled): Promise<void> {
  const { newReversal } = settled;
  const { userId, sessionId } = settled.payment;
  if (!endsAttempt(settled) && !newReversal) return;
  await takeTurnFor(ledger.session, userId);
  if (endsAttempt(settled)) {
    await closeSucceeded(ledger.session, userId, sessionId);
    // Charges that were refused while this payment was under way must not cause another.
    if ((await takeStanding(ledger, userId)).wasSuspended)
      await pause(ledger, userId, 'suspension');
  }
  if (newReversal) await pause(ledger, userId, newReversal);
}
