import { formatDecimal } from '../../../common/amounts';
import { post, refuse, type Rule, type WalletCommand } from '../rule';
import { meaningOfExtras, payFor, purposeOf, spendOf, type Work } from '../work';

export interface Deduct extends WalletCommand<'deduct'>, Work {}

export const deduct: Rule<Deduct> = {
  needs: (command, wallet) => ({ spendMicros: spendOf(wallet, command) }),

  newWork: purposeOf,

  decide(wallet, command) {
    const payment = payFor(wallet, 'deduct', command);
    return 'code' in payment ? refuse(payment) : post(payment);
  },

  meaning: ({ feature, count, usage, member }) => [
    feature,
    formatDecimal(count),
    ...meaningOfExtras(usage, member),
  ],

  // Replaying a charge that was given back would grant the work for nothing.
  reviewKey: (wallet, { sequence, amountMicros }) =>
    amountMicros < 0n && wallet.refundedMicros(sequence) === -amountMicros ? 'freed' : undefined,
};
