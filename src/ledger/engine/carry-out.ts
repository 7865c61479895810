import { countSpending } from '../rules/around/caps';
import { crossings, fundsOf, refillAfterWrite } from '../rules/around/thresholds';
import type { Change } from '../rules/rule';
import type { Receipt } from '../wallet';
import type { Draft, Occasion } from './draft';

/** What holds for every wallet of the installation, and the time by the database's clock. */
export interface Circumstances {
  readonly nowMs: number;
  readonly lowBalanceMicros: bigint | undefined;
}

/** Applies a change, and counts it against the caps. */
export function carryOut(wallet: Draft, change: Change, occasion: Occasion): Receipt {
  const receipt = wallet.apply(change, occasion);
  const counted = wallet.terms.capCount && countSpending(wallet, change.postings, occasion.timeMs);
  if (counted) wallet.apply(counted, occasion);
  return receipt;
}

/** Judges the balance once `write` is whole, so that what dips on its way crosses nothing. */
export function asOneWrite<Result>(
  wallet: Draft,
  occasion: Occasion,
  { lowBalanceMicros }: Circumstances,
  write: () => Result,
): Result {
  const { lastSequence, suspended } = wallet;
  const beforeMicros = lastSequence > 0 ? fundsOf(wallet) : undefined;
  const result = write();
  if (wallet.lastSequence === lastSequence && wallet.suspended === suspended) return result;

  const news = crossings(wallet, beforeMicros, lowBalanceMicros);
  if (news) wallet.apply({ postings: [], news }, occasion);
  const marking = refillAfterWrite(wallet);
  if (marking) wallet.apply(marking, occasion);
  return result;
}
