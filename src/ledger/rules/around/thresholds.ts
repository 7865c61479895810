import { toCredits } from '../../../common/amounts';
import type { News } from '../../events';
import type { Refusal } from '../../outcomes';
import type { Refill } from '../../terms';
import type { Wallet } from '../../wallet';
import type { Change } from '../rule';

/** Held credits count, so that a hold and its release cross nothing. */
export const fundsOf = (wallet: Wallet): bigint => wallet.balanceMicros + wallet.heldMicros;

/** The lines that a whole write has crossed. `beforeMicros` is absent before a wallet's first entry. */
export function crossings(
  wallet: Wallet,
  beforeMicros: bigint | undefined,
  defaultThresholdMicros: bigint | undefined,
): News[] | undefined {
  const afterMicros = fundsOf(wallet);
  const threshold = wallet.terms.lowBalanceMicros ?? defaultThresholdMicros;
  const line = threshold ?? 0n;
  if (beforeMicros === undefined || (beforeMicros > line && afterMicros > line)) return undefined;

  const data = {
    held: toCredits(wallet.heldMicros),
    threshold: threshold === undefined ? null : toCredits(BigInt(threshold)),
  };
  const news: News[] = [];
  if (threshold !== undefined && beforeMicros > line) news.push({ type: 'balance.low', data });
  if (beforeMicros > 0n && afterMicros <= 0n) news.push({ type: 'balance.depleted', data });
  if (afterMicros > line) news.push({ type: 'balance.recovered', data });
  return news;
}

const marked = (refill: Refill): Change => ({
  postings: [],
  terms: { refill: { ...refill, isMarked: true } },
});

/** After a write: marks a wallet whose automatic top-up should buy, or pause. */
export function refillAfterWrite(wallet: Wallet): Change | undefined {
  const { refill } = wallet.terms;
  if (!refill) return undefined;
  if (wallet.suspended && !refill.wasSuspended) return marked({ ...refill, wasSuspended: true });
  const isLow = fundsOf(wallet) <= refill.thresholdMicros || wallet.balanceMicros < 0n;
  return isLow && !refill.isMarked ? marked(refill) : undefined;
}

/** After a refusal: marks the wallet if one purchase would have cured it. */
export function refillAfterRefusal(wallet: Wallet, { reason, requiredMicros = 0n }: Refusal) {
  const { refill } = wallet.terms;
  if (!refill || reason !== 'insufficient_balance') return undefined;
  const isCurable = requiredMicros - wallet.balanceMicros <= refill.amountMicros;
  return isCurable && requiredMicros > (refill.refusedMicros ?? 0)
    ? marked({ ...refill, refusedMicros: Number(requiredMicros) })
    : undefined;
}
