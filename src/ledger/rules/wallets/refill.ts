import { post, type Rule, type WalletCommand } from '../rule';

export interface SetRefill extends WalletCommand<'setRefill'> {
  /** Absent to turn it off. */
  readonly refill?: { readonly thresholdMicros: bigint; readonly amountMicros: bigint };
}

/** New terms start marked, so that a wallet that is already low is seen. */
export const setRefill: Rule<SetRefill> = {
  decide(wallet, { refill }) {
    if (!refill) return wallet.terms.refill ? { postings: [], terms: { refill } } : post();
    const thresholdMicros = Number(refill.thresholdMicros);
    const amountMicros = Number(refill.amountMicros);
    return { postings: [], terms: { refill: { thresholdMicros, amountMicros, isMarked: true } } };
  },
};

export interface RefillNeed {
  readonly heldMicros: bigint;
  /** The largest refused amount since the mark was last cleared, or 0. */
  readonly refusedMicros: bigint;
  /** At any time since the terms were set. */
  readonly wasSuspended: boolean;
}

/** Clears the mark, and says under the wallet's lock what it stood for. */
export const takeRefillMark: Rule<WalletCommand<'takeRefillMark'>, RefillNeed> = {
  decide({ terms: { refill } }) {
    if (!refill?.isMarked) return post();
    const cleared = { ...refill, isMarked: undefined, refusedMicros: undefined };
    const memo = { refusedMicros: refill.refusedMicros ?? 0 };
    return { postings: [], terms: { refill: cleared }, memo };
  },

  answer: (wallet, { memo }) => ({
    heldMicros: wallet.heldMicros,
    refusedMicros: BigInt(memo?.refusedMicros ?? 0),
    wasSuspended: wallet.suspended || (wallet.terms.refill?.wasSuspended ?? false),
  }),
};
