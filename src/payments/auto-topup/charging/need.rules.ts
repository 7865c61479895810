import { MICROS_PER_CREDIT } from '../../../common/amounts';
import type { PauseReason, Purchases } from '../enrolment';
import type { Page } from '../terms/terms.store';

/** The wallet, read under its lock. */
export interface Standing {
  readonly balanceMicros: bigint;
  readonly heldMicros: bigint;
  /** Now, or at any time since it was last read. */
  readonly wasSuspended: boolean;
  /** What a refused charge needed, or 0. */
  readonly refusedMicros: bigint;
}

/** What the operator has set, which may have changed since the user agreed. */
export interface Policy {
  readonly installationId: string;
  readonly maxTopupDollars: number;
  readonly automaticTax: boolean;
  readonly gapSeconds: number;
}

export type Judgement =
  | { readonly verdict: 'pause'; readonly reason: PauseReason }
  | { readonly verdict: 'wait'; readonly untilMs?: number; readonly refusedMicros?: bigint }
  | { readonly verdict: 'buy' };

/** Whether the card may be charged now. Asked when a need arises, and again just before paying. */
export function judge(
  terms: Page,
  wallet: Standing,
  purchases: Purchases,
  policy: Policy,
): Judgement {
  const reason = reasonToPause(terms, wallet, policy);
  if (reason) return { verdict: 'pause', reason };
  if (!isInNeed(terms, wallet)) return { verdict: 'wait' };

  const { nowMs, lastAtMs = -Infinity } = purchases;
  // A refusal is forgotten by next month: its work is long past.
  if (isAtMonthlyLimit(terms, purchases)) return { verdict: 'wait', untilMs: nextMonthMs(nowMs) };
  const untilMs = lastAtMs + policy.gapSeconds * 1000;
  return untilMs > nowMs
    ? { verdict: 'wait', untilMs, refusedMicros: wallet.refusedMicros }
    : { verdict: 'buy' };
}

export function isAtMonthlyLimit(terms: Page, { monthDollars }: Purchases): boolean {
  return monthDollars + terms.dollars > terms.monthlyLimitDollars;
}

function reasonToPause(terms: Page, wallet: Standing, policy: Policy): PauseReason | undefined {
  if (wallet.wasSuspended) return 'suspension';
  if (wallet.balanceMicros < 0n) return 'debt';
  const isStillAgreed =
    terms.installationId === policy.installationId &&
    terms.dollars <= policy.maxTopupDollars &&
    (terms.isTaxed || !policy.automaticTax);
  return isStillAgreed ? undefined : 'terms_changed';
}

function isInNeed(terms: Page, { balanceMicros, heldMicros, refusedMicros }: Standing): boolean {
  if (balanceMicros + heldMicros <= terms.thresholdMicros) return true;
  const lackingMicros = refusedMicros - balanceMicros;
  return lackingMicros > 0n && lackingMicros <= BigInt(terms.dollars) * MICROS_PER_CREDIT;
}

function nextMonthMs(nowMs: number): number {
  const now = new Date(nowMs);
  return Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + 1);
}
