import type { PeriodTotal } from '../terms';
import type { Share } from '../wallet';

/** SQL for a time as milliseconds, which is how the ledger counts time. */
export const inMs = (time: string) => `(extract(epoch FROM ${time}) * 1000)::float8`;

/**
 * SQL for the way back. Whole seconds and the rest go apart, so that far dates stay exact, and no
 * step depends on the session's zone, which Citus would refuse in a write.
 */
export const fromMs = (milliseconds: string) =>
  `((timestamp '1970-01-01' + ${milliseconds} / 1000 * interval '1 second'
     + ${milliseconds} % 1000 * interval '1 millisecond') AT TIME ZONE 'UTC')`;

/** SQL for micros as credits, in a message. */
export const inCredits = (micros: string) =>
  `trim_scale(round(coalesce(${micros}, 0) / 1000000.0, 6))`;

export type StoredShares = [grantSequence: number, expiresAtMs: number, micros: number][] | null;

export function readShares(stored: StoredShares): Share[] {
  return (stored ?? []).map(([grantSequence, expiresAtMs, micros]) => ({
    grantSequence,
    expiresAtMs,
    micros: BigInt(micros),
  }));
}

export function writeShares(shares: readonly Share[] | undefined): string | null {
  if (!shares?.length) return null;
  const parts = shares.map(
    (share) => `[${share.grantSequence},${share.expiresAtMs},${share.micros}]`,
  );
  return `[${parts.join()}]`;
}

export type StoredPeriod = [
  startMs: number,
  endMs: number,
  spentMicros: string,
  isReached: boolean,
];

export const readPeriods = (stored: readonly StoredPeriod[]): PeriodTotal[] =>
  stored.map(([startMs, endMs, spent, isReached]) => {
    return { startMs, endMs, spentMicros: BigInt(spent), isReached };
  });

export const storePeriods = (periods: readonly PeriodTotal[]): StoredPeriod[] =>
  periods.map((each) => [each.startMs, each.endMs, `${each.spentMicros}`, each.isReached]);

/** SQL for the columns `shares` and `is_bulky`: a list above the size is not even unpacked. */
export const sharesUpTo = (column: string, bytes: string) => `
  CASE WHEN pg_column_size(${column}) <= ${bytes} THEN ${column} END AS shares,
  pg_column_size(${column}) > ${bytes} AS is_bulky`;

/** SQL for some of a wallet's live grants as `StoredShares`, in the order of spending. */
export const liveGrants = (condition: string, limit: string) => `(
  SELECT json_agg(json_build_array(sequence, ${inMs('expires_at')}, remaining_micros)
                  ORDER BY expires_at, sequence)
  FROM (SELECT * FROM grants WHERE ${condition} ORDER BY expires_at, sequence LIMIT ${limit}) live)`;

export const optionalNumber = (text: string | null) => (text === null ? undefined : Number(text));

export const optionalBigInt = (text: string | null) => (text === null ? undefined : BigInt(text));
