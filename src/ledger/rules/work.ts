import { type Decimal, formatDecimal, largest, MAX_MICROS } from '../../common/amounts';
import { costMicros, type Price, type Usage, usageFault } from '../../common/prices';
import type { Refusal } from '../outcomes';
import type { Purpose, Remarks, Wallet } from '../wallet';
import { badField, type Posting, refusal, tooLittle, type WalletCommand } from './rule';

/** Billable work that has not begun: what a charge or a hold is for. */
export interface Work extends Remarks {
  readonly feature: string;
  readonly count: Decimal;
  readonly usage?: Usage;
  readonly member?: string;
  /** Absent for an unknown feature, which is refused only once it is clear that it is no replay. */
  readonly price: Price | undefined;
}

export function costOf(price: Price, count: Decimal, usage: Usage | undefined): bigint | Refusal {
  const wrong = usageFault(price, usage);
  if (wrong) return badField('invalid_usage', wrong.param, wrong.fault);
  const micros = costMicros(price, count, usage);
  if (micros <= MAX_MICROS) return micros;
  const fault = "times the feature's rate is more than 999,999,999.999999 credits";
  return badField('cost_too_large', usage ? 'usage' : 'count', fault);
}

/** Why the wallet cannot pay this for more work now. What costs nothing is allowed in debt too. */
export function cannotPay(wallet: Wallet, micros: bigint): Refusal | undefined {
  if (wallet.suspended) return refusal('wallet_suspended');
  return micros > largest(wallet.balanceMicros, 0n) ? tooLittle(micros) : undefined;
}

/** The entry that pays for new work, if the wallet may and can pay. */
export function payFor(
  wallet: Wallet,
  type: 'deduct' | 'hold',
  work: Work & WalletCommand,
): Posting | Refusal {
  if (!work.price) return refusal('unknown_feature', { param: 'feature' });
  const cost = costOf(work.price, work.count, work.usage);
  if (typeof cost !== 'bigint') return cost;
  return (
    cannotPay(wallet, cost) ?? {
      type,
      amountMicros: -cost,
      shares: wallet.soonestToExpire(cost),
      feature: work.feature,
      product: work.origin.product,
      member: work.member,
      count: work.count,
      usage: work.usage,
      description: work.description,
      metadata: work.metadata,
    }
  );
}

export function purposeOf({ feature, member, origin }: Work & WalletCommand): Purpose {
  return { feature, product: origin.product, member };
}

/** What new work would draw from grants at most. */
export function spendOf(wallet: Wallet, { price, count, usage }: Work): bigint {
  const cost = price && wallet.expiringMicros > 0n ? costMicros(price, count, usage) : 0n;
  return cost <= wallet.balanceMicros ? cost : 0n;
}

/** Empty for a request of 1.0.0, whose stored digest must still match. */
export function meaningOfExtras(usage: Usage | undefined, member?: string): string[] {
  if (!usage && member === undefined) return [];
  // A part that is left out and one that is 0 mean the same.
  const parts = [...(usage ?? [])].filter(([, count]) => count.units > 0n);
  return [member ?? '', ...parts.map(([name, count]) => `${name}=${formatDecimal(count)}`).sort()];
}
