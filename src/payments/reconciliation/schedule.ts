const HOUR_SECONDS = 3600;
const HOURS_IN_30_DAYS = 720;

/** Stripe allots an account 500 reads for each payment of the last 30 days, and 10,000 at least. */
const READS_PER_PAYMENT = 500;
const LEAST_READS = 10_000;

/** The lists that every run reads, at one page each. */
const LISTS = 4;

/** What the schedule may spend. The other half is for events, and for the account's other users. */
export function readsPerHour(paymentsIn30Days: number): number {
  return Math.max(LEAST_READS, paymentsIn30Days * READS_PER_PAYMENT) / 2 / HOURS_IN_30_DAYS;
}

/** How many pending payments a scheduled run asks after, at one read each. */
export function pendingPerRun(hourlyReads: number): number {
  return Math.floor(hourlyReads) - LISTS;
}

interface LastRun {
  /** The requests that it made, if the schedule started it. */
  readonly reads: number;
  /** Runs that have failed in a row, this one included. */
  readonly failures: number;
}

/** An hour; after failures, 5 minutes doubling to 6 hours; and long enough to earn the reads. */
export function pauseSeconds({ reads, failures }: LastRun, hourlyReads: number): number {
  const usual =
    failures === 0 ? HOUR_SECONDS : Math.min(300 * 2 ** (failures - 1), 6 * HOUR_SECONDS);
  // One early retry is left free, since most failures pass.
  const earned = failures === 1 ? 0 : (reads / hourlyReads) * HOUR_SECONDS;
  return Math.ceil(Math.max(usual, earned));
}
