import { periodAt, type Schedule } from '../../common/periods';
import type { Session } from '../../database/session';
import { CAPS_AT_HAND } from './at-hand';
import { BUCKET, CAP_COVERS, COUNTED_AT } from './cap-spending';
import { inCredits as credits, inMs } from './rows';

const NOW_MS = inMs('(SELECT ledger_now())');

/** A cap's schedule as JSON text in the form of a `Schedule`. */
const SCHEDULE = `jsonb_strip_nulls(jsonb_build_object(
  'period', period, 'timeZone', time_zone, 'startsAtMs', ${inMs('starts_at')}))::text`;

// A member's total counts as missing only if the period still runs: older ones are dropped in time.
const CHECK = `
  WITH totals AS (
    SELECT user_id, name, member, periods FROM cap_totals LEFT JOIN wallets USING (user_id)
    WHERE member <> '' OR at_hand -> 'caps' IS NULL
    UNION ALL SELECT user_id, name, '', periods FROM ${CAPS_AT_HAND} copy
  ), stored AS (
    SELECT user_id, name, member AS bucket, (period ->> 0)::float8 AS start_ms,
           (period ->> 1)::float8 AS end_ms, (period ->> 2)::numeric AS total
    FROM totals, json_array_elements(periods) AS period
  ), running AS (
    SELECT user_id, name, start_ms, end_ms
    FROM caps JOIN unnest($1::text[], $2::float8[], $3::float8[]) given (schedule, start_ms, end_ms)
      ON schedule = ${SCHEDULE}
  ), counted AS (
    SELECT user_id, name, ${BUCKET('entries')} AS bucket, start_ms, end_ms, -sum(amount_micros) AS spent
    FROM (SELECT user_id, name, start_ms, end_ms FROM stored UNION TABLE running) period
    JOIN caps cap USING (user_id, name) JOIN entries USING (user_id)
    WHERE ${CAP_COVERS('entries')}
      AND width_bucket(${inMs(COUNTED_AT)}, ARRAY[start_ms, end_ms]) = 1
    GROUP BY 1, 2, 3, 4, 5)
  SELECT user_id, format('cap %s has counted %s but its entries add up to %s',
    name, ${credits('total')}, ${credits('spent')})
  FROM stored FULL JOIN counted USING (user_id, name, bucket, start_ms, end_ms)
  WHERE coalesce(total, 0) <> coalesce(spent, 0) AND (total IS NOT NULL OR end_ms > ${NOW_MS})`;

/**
 * The check of the caps' running totals. It is given the periods that run now, from the calendar:
 * a total that is gone no longer says which period it was for, and would let a cap be spent twice.
 */
export async function capTotalsCheck(session: Session) {
  const rows = await session.query<{ schedule: string; now_ms: number }>(
    `SELECT DISTINCT ${SCHEDULE} AS schedule, ${NOW_MS} AS now_ms FROM caps`,
  );
  const periods = rows.map((row) => periodAt(JSON.parse(row.schedule) as Schedule, row.now_ms));
  const values = [
    rows.map(({ schedule }) => schedule),
    periods.map(({ startMs }) => startMs),
    periods.map(({ endMs }) => endMs),
  ];
  return { text: CHECK, values };
}
