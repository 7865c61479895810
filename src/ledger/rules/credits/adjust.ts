import { beyondLasting, withinLimit } from '../checks';
import { post, refuse, type Rule, tooLittle, type WalletCommand } from '../rule';

export interface Adjust extends WalletCommand<'adjust'> {
  /** Signed. */
  readonly amountMicros: bigint;
  readonly reason: string;
}

export const adjust: Rule<Adjust> = {
  needs: ({ amountMicros }, wallet) => ({
    spendMicros: -amountMicros <= wallet.balanceMicros ? beyondLasting(wallet, -amountMicros) : 0n,
  }),

  decide(wallet, { amountMicros, reason }) {
    if (amountMicros < 0n && wallet.balanceMicros < -amountMicros) {
      // No purchase is made so that staff can take it away.
      return { ...refuse(tooLittle(-amountMicros)), aftermath: post() };
    }
    // An addition never expires, so the debit that undoes one must take lasting credits first.
    const shares = wallet.soonestToExpire(beyondLasting(wallet, -amountMicros));
    return withinLimit(wallet, post({ type: 'adjustment', amountMicros, shares, reason }));
  },

  meaning: ({ amountMicros, reason }) => [amountMicros, reason],
};
