import { largest, smallest, toCredits } from '../../../common/amounts';
import type { DebtFill, PastEntry, Share, Wallet } from '../../wallet';
import { beyondLasting, withinLimit } from '../checks';
import { post, type Rule, type WalletCommand } from '../rule';
import { mergeShares, sliceShares, sumOfShares } from '../shares';

/** A change in what a payment is worth. The caller's own row makes it happen once. */
export interface PostPayment extends WalletCommand<'postPayment'> {
  readonly type: 'topup' | 'topup_reversal' | 'topup_reinstatement';
  /** Signed: below 0 for a reversal. */
  readonly amountMicros: bigint;
  readonly stripeSessionId: string;
  readonly reason?: string;
}

const EVENT_OF = {
  topup: 'topup.succeeded',
  topup_reversal: 'topup.reversed',
  topup_reinstatement: 'topup.reinstated',
} as const;

/** The earliest of the reversals that a reinstatement undoes: the latest that still stand. */
function earliestUndone(corrections: readonly PastEntry[], amountMicros: bigint): number {
  let sequence = Infinity;
  let netMicros = amountMicros;
  for (const correction of corrections.toReversed()) {
    netMicros += correction.amountMicros;
    sequence = correction.sequence;
    if (netMicros <= 0n) break;
  }
  return sequence;
}

/** A reinstatement pays what debt is left, then returns the expiring credits that paid the rest. */
function undoFills(wallet: Wallet, { amountMicros, stripeSessionId }: PostPayment) {
  const since = earliestUndone(wallet.correctionsOf(stripeSessionId), amountMicros);
  let spareMicros = amountMicros - largest(-wallet.balanceMicros, 0n);
  const returned: Share[][] = [];
  const debtFills: DebtFill[] = [];
  for (const { sequence, shares } of wallet.debtFillsSince(since)) {
    if (spareMicros <= 0n) break;
    const filledMicros = sumOfShares(shares);
    const keptMicros = filledMicros - smallest(spareMicros, filledMicros);
    returned.push(sliceShares(shares, keptMicros, filledMicros));
    debtFills.push({ sequence, shares: sliceShares(shares, 0n, keptMicros) });
    spareMicros -= filledMicros;
  }
  return { shares: mergeShares(...returned), debtFills };
}

export const postPayment: Rule<PostPayment> = {
  // A reversal takes credits that never expire. Grants then fill what it overdraws.
  needs: ({ type, amountMicros, stripeSessionId }, wallet) => ({
    spendMicros: beyondLasting(wallet, -amountMicros),
    payment: type === 'topup_reinstatement' ? stripeSessionId : undefined,
  }),

  decide(wallet, command) {
    const { type, amountMicros, stripeSessionId, reason, origin } = command;
    const undone = type === 'topup_reinstatement' ? undoFills(wallet, command) : undefined;
    const { product } = origin;
    const data = {
      credits: toCredits(amountMicros),
      transaction_id: wallet.idOf('txn', wallet.nextSequence),
      stripe_session_id: stripeSessionId,
      product: product ?? null,
    };
    return withinLimit(wallet, {
      ...post({ type, amountMicros, shares: undone?.shares, stripeSessionId, reason, product }),
      debtFills: undone?.debtFills,
      news: [{ type: EVENT_OF[type], data }],
    });
  },
};
