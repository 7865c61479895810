import { randomBytes } from 'node:crypto';

const RANDOM_DIGITS = 14;
let pool = '';
let used = 0;
let latest = { timeMs: 0, text: '' };

/** The prefix, the time, then 56 random bits. Ids made together sit together in an index. */
export function uniqueId(prefix: string): string {
  if (used === pool.length) [pool, used] = [randomBytes(RANDOM_DIGITS * 256).toString('hex'), 0];
  used += RANDOM_DIGITS;
  const timeMs = Date.now();
  if (timeMs !== latest.timeMs) latest = { timeMs, text: timeMs.toString(36).padStart(9, '0') };
  return `${prefix}_${latest.text}${pool.slice(used - RANDOM_DIGITS, used)}`;
}
