import { formatDecimal } from '../../../common/amounts';
import { isOfAnotherProduct } from '../checks';
import type { Reach } from '../../origin';
import { KEY_MISMATCH, refusal, refuse, type Rule, type WalletCommand } from '../rule';
import { meaningOfExtras, payFor, purposeOf, spendOf, type Work } from '../work';

export interface Reserve extends WalletCommand<'reserve'>, Work {
  readonly lifetimeSeconds: number;
  readonly reach?: Reach;
}

export const reserve: Rule<Reserve, { holdId: string; expiresAtMs: number }> = {
  needs: (command, wallet, used) => ({
    holds: [used?.sequence],
    spendMicros: spendOf(wallet, command),
  }),

  newWork: purposeOf,

  decide(wallet, command, nowMs) {
    const payment = payFor(wallet, 'hold', command);
    if ('code' in payment) return refuse(payment);
    const { feature, member, count, usage, description, metadata } = command;
    return {
      postings: [payment],
      hold: {
        sequence: wallet.nextSequence,
        status: 'open',
        feature,
        product: payment.product,
        member,
        count,
        usage,
        description,
        metadata,
        price: command.price ?? { unitPicos: 0n },
        heldMicros: -payment.amountMicros,
        shares: payment.shares ?? [],
        createdAtMs: nowMs,
        expiresAtMs: nowMs + command.lifetimeSeconds * 1000,
      },
    };
  },

  // The time that it was made for: a replay stays the same after the hold was extended.
  answer: (wallet, { sequence }, { lifetimeSeconds }) => ({
    holdId: wallet.idOf('hold', sequence),
    expiresAtMs: (wallet.hold(sequence)?.createdAtMs ?? 0) + lifetimeSeconds * 1000,
  }),

  meaning: ({ feature, count, lifetimeSeconds, usage, member }) => [
    feature,
    formatDecimal(count),
    lifetimeSeconds,
    ...meaningOfExtras(usage, member),
  ],

  // Only an open hold still stands for credits that are set aside.
  reviewKey(wallet, { sequence }, { reach }) {
    const hold = wallet.hold(sequence);
    if (hold?.status === 'released' || hold?.status === 'expired') return 'freed';
    if (isOfAnotherProduct(hold, reach)) return KEY_MISMATCH;
    return hold?.status === 'open' ? undefined : refusal('hold_captured');
  },
};
