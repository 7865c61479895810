import type { OpenBalance, Origin } from '../../ledger/commands';
import type { Outcome, Refusal } from '../../ledger/outcomes';
import { refusalError } from '../../api/outcomes';
import type { OpeningBalance } from './balance-file';
import { cellError, quoted, type RowError, stopAtFirst } from './faults';

export function toCommands(balances: readonly OpeningBalance[], origin: Origin): OpenBalance[] {
  return balances.map(({ userId, amountMicros, reason, expiresAtMs, isPaid }) => ({
    kind: 'openBalance',
    userId,
    origin,
    amountMicros,
    reason,
    expiresAtMs,
    isPaid,
  }));
}

/** The rows that the ledger has not seen before. Those that it refused are reported. */
export function newAmong(
  balances: readonly OpeningBalance[],
  outcomes: readonly Outcome[],
  report = stopAtFirst,
) {
  return balances.filter((balance, index) => {
    const outcome = outcomes[index] as Outcome;
    if (!outcome.accepted) report(rowRefused(balance, outcome.refusal));
    return outcome.accepted && !outcome.replayed;
  });
}

export function sumMicros(balances: readonly OpeningBalance[]): bigint {
  return balances.reduce((sum, { amountMicros }) => sum + amountMicros, 0n);
}

function rowRefused({ row, userId }: OpeningBalance, refusal: Refusal): RowError {
  const { reason } = refusal;
  if (reason === 'already_imported') {
    const cause =
      'already has a different opening balance (its credits, its expiry, or whether it is paid); adjust the wallet instead';
    return cellError(row, 'user_id', `${quoted(userId)} ${cause}`, reason);
  }
  if (reason === 'balance_limit_exceeded') {
    const cause = 'would have more than 999,999,999.999999 credits';
    return cellError(row, 'credits', `${quoted(userId)} ${cause}`, reason);
  }
  if (reason !== 'expiry_in_past') throw refusalError(refusal);
  return cellError(row, 'expires_at', 'the time has passed, and must be in the future');
}
