import { formatCredits } from '../../../common/amounts';
import type { Wallet } from '../../wallet';
import { refusal, refuse, type Rule, type WalletCommand } from '../rule';

export interface BeginErasure extends WalletCommand<'beginErasure'> {
  readonly alias: string;
}

/** Once the erasure is over, the same request meets a user whom the ledger has never seen. */
export const BEING_ERASED = refusal('overloaded', {
  reason: 'being_erased',
  message: 'This wallet is being erased; retry shortly',
});

function whatIsLeft({ balanceMicros, heldMicros }: Wallet): string | undefined {
  if (balanceMicros > 0n) return `a balance of ${formatCredits(balanceMicros)}`;
  if (balanceMicros < 0n) return `a debt of ${formatCredits(-balanceMicros)}`;
  return heldMicros > 0n ? 'an open hold' : undefined;
}

/** Closes an empty wallet to every write, so that its rows can move to the alias in steps. */
export const beginErasure: Rule<BeginErasure> = {
  decide(wallet, { alias }) {
    const left = whatIsLeft(wallet);
    if (left) return refuse(refusal('wallet_not_empty', { message: `This wallet has ${left}` }));
    return { postings: [], terms: { erasingAs: alias, refill: undefined } };
  },
};
