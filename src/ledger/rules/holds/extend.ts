import { type Decimal, formatDecimal, largest } from '../../../common/amounts';
import type { Usage } from '../../../common/prices';
import type { Hold } from '../../wallet';
import { type Posting, refusal, refuse, type Rule } from '../rule';
import { mergeShares } from '../shares';
import { cannotPay, costOf, meaningOfExtras } from '../work';
import { following, type HoldCommand, holdNamedBy, MAX_HOLD_SECONDS, reviewHoldKey } from './hold';

/** Each field is absent to leave that side of the hold as it is. */
export interface Extend extends HoldCommand<'extend'> {
  /** Counted from now. */
  readonly lifetimeSeconds?: number;
  /** A total, like `usage`, so that a repeat adds nothing. */
  readonly count?: Decimal;
  readonly usage?: Usage;
}

/** The hold at its new size, which is never a smaller one. */
function grow(hold: Hold, { count = hold.count, usage = hold.usage }: Extend) {
  const heldMicros = costOf(hold.price, count, usage);
  if (typeof heldMicros !== 'bigint') return heldMicros;
  return heldMicros < hold.heldMicros ? hold : { ...hold, count, usage, heldMicros };
}

export const extend: Rule<Extend, { heldMicros: bigint; expiresAtMs: number }> = {
  needs(command, wallet) {
    const hold = wallet.hold(command.holdId);
    const grown = hold && grow(hold, command);
    const addedMicros = grown && 'status' in grown ? grown.heldMicros - hold.heldMicros : 0n;
    return {
      holds: [command.holdId],
      spendMicros: addedMicros <= largest(wallet.balanceMicros, 0n) ? addedMicros : 0n,
    };
  },

  newWork({ holdId }, wallet) {
    const hold = wallet.hold(holdId);
    return hold && following(hold);
  },

  decide(wallet, command, nowMs) {
    const lookup = holdNamedBy(wallet, command);
    if ('refusal' in lookup) return lookup;
    const hold = lookup.found;
    if (hold.status !== 'open') return refuse(refusal(`hold_${hold.status}`));
    const grown = grow(hold, command);
    if ('code' in grown) return refuse(grown);
    const addedMicros = grown.heldMicros - hold.heldMicros;
    const refused = cannotPay(wallet, addedMicros);
    if (refused) return refuse(refused);

    const expiresAtMs = Math.min(
      Math.max(hold.expiresAtMs, nowMs + (command.lifetimeSeconds ?? 0) * 1000),
      hold.createdAtMs + MAX_HOLD_SECONDS * 1000,
    );
    const shares = wallet.soonestToExpire(addedMicros);
    const addition: Posting = {
      type: 'hold',
      amountMicros: -addedMicros,
      shares,
      ...following(hold),
    };
    return {
      postings: addedMicros > 0n ? [addition] : [],
      hold: { ...grown, shares: mergeShares(hold.shares, shares), expiresAtMs },
      memo: { heldMicros: Number(grown.heldMicros), expiresAtMs },
    };
  },

  answer: (_wallet, { memo }) => ({
    heldMicros: BigInt(memo?.heldMicros ?? 0),
    expiresAtMs: memo?.expiresAtMs ?? 0,
  }),

  meaning: ({ holdId, lifetimeSeconds, count, usage }) => [
    holdId,
    lifetimeSeconds,
    count && formatDecimal(count),
    ...meaningOfExtras(usage),
  ],

  // Replaying for a hold that is over would promise credits that are no longer set aside.
  reviewKey: (wallet, used, command) =>
    reviewHoldKey(wallet, used, command) ??
    (wallet.hold(command.holdId)?.status === 'open' ? undefined : 'freed'),
};
