const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const MAX_PENDING = 10_000;

/** How far back each of Stripe's lists is read. Stripe filters them by creation time only. */
export interface Scope {
  readonly creditFromMs: number;
  readonly sessionsFromMs: number;
  readonly refundsFromMs: number;
  readonly disputesFromMs: number;
  /** An older refund or dispute of an unknown payment was traced by an earlier run. */
  readonly untracedFromMs: number;
  /** Delayed payments that are older count as failed, and are no longer asked after. */
  readonly pendingFromMs: number;
  /** How many of them one run asks after. */
  readonly maxPending: number;
}

interface Times {
  readonly creditFromMs: number;
  /** The oldest payment can be older, if its own event credited it. */
  readonly oldestCreditedMs?: number;
  readonly sinceMs?: number;
  /** For a scheduled run, which leaves out what cannot have changed since then. */
  readonly coveredUntilMs?: number;
  /** For a scheduled run, which keeps within Stripe's allotment of reads. */
  readonly maxPending?: number;
}

export function scopeOf(times: Times): Scope {
  const { creditFromMs, oldestCreditedMs, sinceMs, coveredUntilMs, maxPending = Infinity } = times;
  const earliestMs = Math.max(sinceMs ?? 0, Math.min(creditFromMs, oldestCreditedMs ?? Infinity));
  // The extra hour is for the difference between Stripe's clock and the database's.
  const lookBack = (spanMs: number) =>
    Math.max(earliestMs, (coveredUntilMs ?? 0) - spanMs - HOUR_MS);
  return {
    creditFromMs,
    // A session can be completed for a day.
    sessionsFromMs: Math.max(creditFromMs, lookBack(DAY_MS)),
    // A refund can wait for the buyer's bank details, and then fail up to 30 days later.
    refundsFromMs: lookBack(90 * DAY_MS),
    // Even a lost dispute can be won, at any time. They are few.
    disputesFromMs: earliestMs,
    untracedFromMs: lookBack(0),
    pendingFromMs: Math.max(creditFromMs, lookBack(90 * DAY_MS)),
    maxPending: Math.min(maxPending, MAX_PENDING),
  };
}
