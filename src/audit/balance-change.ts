import { toCredits } from '../common/amounts';

interface Movement {
  readonly found: { readonly balanceMicros: bigint };
  readonly amountMicros: bigint;
  readonly balanceAfterMicros: bigint;
}

/** A record's `before` and `after`, for an action that moved credits. */
export const balanceChange = ({ found, amountMicros, balanceAfterMicros }: Movement) => ({
  before: { balance: toCredits(found.balanceMicros) },
  after: { balance: toCredits(balanceAfterMicros), credits: toCredits(amountMicros) },
});
