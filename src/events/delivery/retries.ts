const MINUTE = 60;
const HOUR = 3600;

/** Standard Webhooks' schedule: ten attempts in a little over three days. */
const WAITS_SECONDS = [5, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20, 24].map((n) => n * HOUR)];

/** An endpoint that has only failed for this long is disabled. */
export const PATIENCE_HOURS = 72;

/** The wait after so many failures in a row, or null to give up. Jitter adds up to a tenth. */
export function retryWaitSeconds(failures: number, random = Math.random()): number | null {
  const waitSeconds = WAITS_SECONDS[failures - 1];
  return waitSeconds === undefined ? null : waitSeconds * (1 + random / 10);
}

/** What a `Retry-After` header asks for, up to an hour. 0 if it cannot be read. */
export function retryAfterSeconds(header: string | undefined, nowMs: number): number {
  if (header === undefined) return 0;
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - nowMs) / 1000;
  return seconds > 0 ? Math.min(seconds, HOUR) : 0;
}
