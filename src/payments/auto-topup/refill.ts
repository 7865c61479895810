/** What automatic top-up asks of the ledger, inside its own transactions. */
import { MICROS_PER_CREDIT } from '../../common/amounts';
import type { LedgerTransaction } from '../../ledger/ledger.service';
import { SYSTEM as origin } from '../../ledger/origin';
import type { Outcome } from '../../ledger/outcomes';
import type { Standing } from './charging/need.rules';
import type { PauseReason } from './enrolment';
import type { Terms } from './terms/terms';

/** While it has terms, the ledger marks the wallet whenever a write or a refusal shows a need. */
export async function setRefill(
  ledger: LedgerTransaction,
  userId: string,
  terms: Terms | undefined,
) {
  const refill = terms && {
    thresholdMicros: terms.thresholdMicros,
    amountMicros: BigInt(terms.dollars) * MICROS_PER_CREDIT,
  };
  const outcome = await ledger.apply({ kind: 'setRefill', userId, origin, refill });
  if (refill) accepted(outcome);
}

/** Locks the wallet, and clears its mark. */
export async function takeStanding(ledger: LedgerTransaction, userId: string): Promise<Standing> {
  const { found, answer } = accepted(
    await ledger.apply({ kind: 'takeRefillMark', userId, origin }),
  );
  return { balanceMicros: found.balanceMicros, ...answer };
}

export async function announceFailure(
  ledger: LedgerTransaction,
  userId: string,
  reason: PauseReason,
) {
  const news = { type: 'auto_topup.failed', data: { reason } } as const;
  accepted(await ledger.apply({ kind: 'announce', userId, origin, news }));
}

function accepted<Answer>(outcome: Outcome<Answer>) {
  if (outcome.accepted) return outcome;
  throw new Error(`The ledger refused automatic top-up: ${outcome.refusal.reason}`);
}
