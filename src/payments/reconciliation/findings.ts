import { largest, toCredits } from '../../common/amounts';
import type { Database } from '../../database/database';
import { DamagedWalletError } from '../../ledger/damage';
import { NeedsReview, type Reversal, type Settled } from '../settlement/payment';
import { intentIdOf, type StripeObject, tokenOf } from '../stripe/stripe-objects';
import type { EventNews } from '../inbox/event.reader';
import { storeEvent, wasShown } from '../inbox/event.store';
import type { ReconciliationRun } from './run.dto';

const MAX_LISTED = 100;

/** Trying again will not help, and the payments after it must not wait for whoever can. */
export function needsPerson(error: unknown): error is NeedsReview | DamagedWalletError {
  return error instanceof NeedsReview || error instanceof DamagedWalletError;
}

/** Keeps a run's account of what it changed, and of what it had to leave to staff. */
export class Findings {
  private readonly totalMicros = { credits_added: 0n, credits_removed: 0n };

  constructor(
    private readonly database: Database,
    private readonly run: ReconciliationRun,
  ) {}

  /** Runs the settlement of a refund or a dispute. One that needs review does not stop the run. */
  async note(
    kind: Reversal['kind'],
    object: StripeObject,
    settle: () => Promise<Settled | undefined>,
  ): Promise<Settled | undefined> {
    try {
      const settled = await settle();
      if (settled) this.count(settled);
      return settled;
    } catch (error) {
      if (!needsPerson(error)) throw error;
      await this.passOver(kind, object, error);
      return undefined;
    }
  }

  passOver(kind: string, object: StripeObject, error: NeedsReview | DamagedWalletError) {
    const userId = error instanceof DamagedWalletError ? error.userId : undefined;
    const { damaged_wallets: named } = this.run;
    if (userId !== undefined && !named.includes(userId) && named.length < MAX_LISTED)
      named.push(userId);
    return this.keepForReview(kind, object, error.message, userId);
  }

  /** Stores the object as an event of its own, unless staff have been shown it before. */
  async keepForReview(kind: string, object: StripeObject, reason: string, userId?: string) {
    const objectId = tokenOf(object.id);
    const paymentIntentId = intentIdOf(object);
    const news: EventNews =
      kind === 'session'
        ? { kind: 'unreadable', reason }
        : { kind: 'reversal', chargeId: tokenOf(object.charge) };
    const id = `found_${objectId}`;
    const isNew = await this.database.transaction(async (session) => {
      if (await wasShown(session, id, objectId)) return false;
      const event = { id, type: `reconciliation.${kind}`, objectId, paymentIntentId, news };
      await storeEvent(session, event, { status: 'needs_review', reason, userId });
      return true;
    });
    if (isNew) this.run.needs_review += 1;
  }

  count({ payment, movedMicros }: Settled): void {
    if (movedMicros === 0n) return;
    const { run } = this;
    const credits = toCredits(movedMicros);
    run.changed += 1;
    const total = movedMicros > 0n ? 'credits_added' : 'credits_removed';
    run[total] = toCredits((this.totalMicros[total] += largest(movedMicros, -movedMicros)));
    if (run.changes.length < MAX_LISTED) {
      run.changes.push({ session_id: payment.sessionId, user_id: payment.userId, credits });
    }
  }
}
