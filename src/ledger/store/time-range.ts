/**
 * A SQL expression for the sequence of the wallet's first entry at or after a time, or one past its
 * last entry if none is that late. `userIdSql` and `timeSql` (a `timestamptz`) are evaluated many
 * times, so give parameters or qualified columns.
 *
 * No index orders entries by time, as every charge would pay for it. But a wallet's entries are
 * written under its lock, and so are in time order: this is a binary search on the primary key.
 */
export function firstSequenceAt(userIdSql: string, timeSql: string): string {
  return `(
    WITH RECURSIVE bisection (low, high) AS (
      SELECT 1::bigint, coalesce(max(newest.sequence), 0) + 1
      FROM entries newest WHERE newest.user_id = ${userIdSql}
      UNION ALL
      SELECT CASE WHEN probe.is_early THEN (low + high) / 2 + 1 ELSE low END,
             CASE WHEN probe.is_early THEN high ELSE (low + high) / 2 END
      FROM bisection, LATERAL (
        SELECT middle.created_at < ${timeSql} AS is_early FROM entries middle
        WHERE middle.user_id = ${userIdSql} AND middle.sequence >= (low + high) / 2
        ORDER BY middle.sequence LIMIT 1) probe
      WHERE low < high)
    SELECT max(low) FROM bisection)`;
}
