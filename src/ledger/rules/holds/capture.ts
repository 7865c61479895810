import { type Decimal, formatDecimal, largest, smallest, toCredits } from '../../../common/amounts';
import type { Usage } from '../../../common/prices';
import type { Refusal } from '../../outcomes';
import type { Hold, Receipt, Remarks, Wallet } from '../../wallet';
import { isOfAnotherProduct } from '../checks';
import { KEY_MISMATCH, type Posting, refusal, refuse, type Rule, tooLittle } from '../rule';
import { mergeShares, sliceShares } from '../shares';
import { costOf, meaningOfExtras } from '../work';
import { following, giveBack, type HoldCommand, holdNamedBy, reviewHoldKey } from './hold';

export interface Capture extends HoldCommand<'capture'>, Remarks {
  /** Absent for the hold's own count. */
  readonly count?: Decimal;
  /** Absent for the hold's own usage. */
  readonly usage?: Usage;
  /** Takes what there is, where the whole cost would be refused. */
  readonly partial?: boolean;
}

/** What the work used. A count of 0 and no usage is work that was never done. */
function measure(hold: Hold | undefined, command: Capture) {
  const count = command.count ?? hold?.count ?? { units: 0n, scale: 0 };
  return { count, usage: command.usage ?? (count.units > 0n ? hold?.usage : undefined) };
}

/** What the capture takes. What an open hold covers is paid whatever has befallen the wallet. */
function settle(wallet: Wallet, hold: Hold, command: Capture) {
  const { count, usage } = measure(hold, command);
  const cost = count.units === 0n && !usage ? 0n : costOf(hold.price, count, usage);
  if (typeof cost !== 'bigint') return cost;
  const heldMicros = hold.status === 'open' ? hold.heldMicros : 0n;
  const takenMicros = smallest(cost, heldMicros + largest(wallet.balanceMicros, 0n));
  const isRefused = takenMicros < cost && (!command.partial || takenMicros === 0n);
  if (isRefused) return tooLittle(cost - heldMicros);
  return { count, usage, takenMicros, unpaidMicros: cost - takenMicros };
}

/** Tells a second copy of a job what the first one paid. */
function naming(refused: Refusal, wallet: Wallet, earlier: Receipt): Refusal {
  const capture = {
    allowed: true,
    deducted: toCredits(-earlier.amountMicros),
    unpaid: toCredits(wallet.entry(earlier.sequence)?.unpaidMicros ?? 0n),
    balanceAfter: toCredits(earlier.balanceAfterMicros),
    transactionId: wallet.idOf('txn', earlier.sequence),
  };
  return { ...refused, fields: { capture } };
}

const meaningOf = (count: Decimal, usage: Usage | undefined) => [
  formatDecimal(count),
  ...meaningOfExtras(usage),
];

export const capture: Rule<Capture, { unpaidMicros: bigint }> = {
  needs(command, wallet) {
    const hold = wallet.hold(command.holdId);
    const settled = hold && !hold.capturedCount && settle(wallet, hold, command);
    return {
      holds: [command.holdId],
      entries: [hold?.settlement?.sequence],
      spendMicros: settled && 'takenMicros' in settled ? settled.takenMicros : 0n,
    };
  },

  decide(wallet, command) {
    const lookup = holdNamedBy(wallet, command);
    if ('refusal' in lookup) return lookup;
    const hold = lookup.found;
    if (hold.status === 'released') return refuse(refusal('hold_released'));
    if (hold.capturedCount && hold.settlement) {
      const { count, usage } = measure(hold, command);
      const first = meaningOf(hold.capturedCount, wallet.entry(hold.settlement.sequence)?.usage);
      return first.join() === meaningOf(count, usage).join()
        ? { repeat: hold.settlement }
        : refuse(naming(refusal('hold_captured'), wallet, hold.settlement));
    }

    const settled = settle(wallet, hold, command);
    if ('code' in settled) return refuse(settled);
    const { count, usage, takenMicros, unpaidMicros } = settled;
    const isOpen = hold.status === 'open';
    // A grant that came after the hold may expire sooner than what was held, and so goes first.
    const spendable = mergeShares(isOpen ? hold.shares : [], wallet.soonestToExpire(takenMicros));
    const charge: Posting = {
      type: 'deduct',
      amountMicros: -takenMicros,
      shares: sliceShares(spendable, 0n, takenMicros),
      ...following(hold),
      count,
      usage,
      unpaidMicros: unpaidMicros || undefined,
      description: command.description ?? hold.description,
      metadata: command.metadata ?? hold.metadata,
    };
    return {
      postings: isOpen ? [giveBack(hold), charge] : [charge],
      hold: { ...hold, status: 'captured', capturedCount: count },
      settles: true,
    };
  },

  answer: (wallet, { sequence }) => ({ unpaidMicros: wallet.entry(sequence)?.unpaidMicros ?? 0n }),

  meaning(command, wallet) {
    const { count, usage } = measure(wallet.hold(command.holdId), command);
    return [command.holdId, ...meaningOf(count, usage)];
  },

  reviewKey: reviewHoldKey,

  mismatch: (wallet, used, { reach }) =>
    isOfAnotherProduct(wallet.entry(used.sequence), reach)
      ? KEY_MISMATCH
      : naming(KEY_MISMATCH, wallet, used),
};
