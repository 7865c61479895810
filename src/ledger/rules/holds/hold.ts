import { toCredits } from '../../../common/amounts';
import type { Reach } from '../../origin';
import type { Refusal } from '../../outcomes';
import type { Hold, Receipt, Wallet } from '../../wallet';
import { refusalIn, withinReach } from '../checks';
import type { Change, Posting, WalletCommand } from '../rule';

export const MAX_HOLD_SECONDS = 604_800;

/** A command about a hold that exists. */
export interface HoldCommand<Kind extends string> extends WalletCommand<Kind> {
  readonly holdId: string;
  readonly reach?: Reach;
}

export function holdNamedBy(wallet: Wallet, { holdId, reach }: HoldCommand<string>) {
  return withinReach(wallet.hold(holdId), reach, 'hold');
}

/** A key replays only for a caller who may reach the hold that it names. */
export function reviewHoldKey(
  wallet: Wallet,
  _used: Receipt,
  command: HoldCommand<string>,
): Refusal | undefined {
  return refusalIn(holdNamedBy(wallet, command));
}

/** What every entry that follows from a hold says about it. */
export function following({ sequence, feature, product, member }: Hold) {
  return { relatedSequence: sequence, feature, product, member };
}

/** Puts all of a hold back where it came from. */
export function giveBack(hold: Hold): Posting {
  const { heldMicros: amountMicros, shares } = hold;
  return { type: 'hold_release', amountMicros, shares, ...following(hold) };
}

/** Ends a hold that nobody settled in time. */
export function lapse(wallet: Wallet, hold: Hold): Change {
  const data = {
    hold_id: wallet.idOf('hold', hold.sequence),
    feature: hold.feature,
    credits: toCredits(hold.heldMicros),
  };
  return {
    postings: [giveBack(hold)],
    hold: { ...hold, status: 'expired' },
    news: [{ type: 'hold.expired', data }],
  };
}
