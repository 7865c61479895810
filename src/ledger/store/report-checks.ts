import { DAY_MS, QUARTER_HOUR_MS } from '../report-times';
import { inCredits as credits, inMs } from './rows';

// An entry without a tag was written by 1.0.0, and counts only in its wallet's opening.

const QUARTER = `date_bin('${QUARTER_HOUR_MS} milliseconds', created_at, timestamptz 'epoch')`;

const QUARTER_IN_WORDS = `to_char(quarter AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI "UTC"')`;

/** Charges and their refunds, each at the charge's time. */
const USAGE = `(
  SELECT user_id, created_at, type, product, feature, amount_micros FROM entries
  WHERE type = 'deduct' AND tag IS NOT NULL
  UNION ALL
  SELECT charge.user_id, charge.created_at, refund.type, refund.product, refund.feature, refund.amount_micros
  FROM entries refund
  JOIN entries charge ON charge.user_id = refund.user_id AND charge.sequence = refund.related_sequence
  WHERE refund.type = 'refund' AND charge.tag IS NOT NULL) usage`;

const MOVEMENT = `CASE
  WHEN type = 'deduct' THEN 'spent' WHEN type = 'refund' THEN 'refunded'
  WHEN type = 'expiry' AND reason IS NULL THEN 'expired'
  WHEN amount_micros < 0 THEN 'reversed' ELSE 'added' END`;

/** What `verify` asks about all that reports are read from, in the form of `CHECKS`. */
export const REPORT_CHECKS = [
  `SELECT '(all wallets)'::text, format('the daily totals of %s are %s but its entries add up to %s',
     type, ${credits('reported')}, ${credits('entered')})
   FROM (SELECT type, sum(amount_micros) AS entered FROM entries GROUP BY type) books
   FULL JOIN (
     SELECT type COLLATE "C", sum(amount_micros) AS reported FROM daily_totals GROUP BY 1
   ) reports USING (type)
   WHERE coalesce(entered, 0) <> coalesce(reported, 0)`,

  // The pools and the credits that expire add up to the wallet, and its paid ones to its entries.
  `SELECT user_id, CASE
     WHEN opened <> old THEN format(
       'it opened with %s but its earlier entries add up to %s', ${credits('opened')}, ${credits('old')})
     WHEN pooled <> lasting THEN format(
       '%s never expires but %s is counted as paid or promotional', ${credits('lasting')}, ${credits('pooled')})
     ELSE format('%s is counted as paid but its entries leave %s', ${credits('paid')}, ${credits('entered')}) END
   FROM (
     SELECT user_id, coalesce(openings.amount_micros, 0) AS opened, coalesce(old, 0) AS old,
            wallets.paid_micros + promotional_micros AS pooled,
            balance_micros + held_micros - coalesce(expiring, 0) AS lasting,
            wallets.paid_micros + coalesce(paid_expiring, 0) AS paid,
            coalesce(openings.paid_micros, 0) + coalesce(paid, 0) AS entered
     FROM wallets LEFT JOIN openings USING (user_id)
     LEFT JOIN (
       SELECT user_id, sum(coalesce(paid_micros, 0) + coalesce(covered_micros, 0)) AS paid,
              sum(amount_micros) FILTER (WHERE tag IS NULL AND type NOT IN ('hold', 'hold_release')) AS old
       FROM entries GROUP BY user_id) summed USING (user_id)
     LEFT JOIN (
       SELECT user_id, sum(micros) AS expiring,
              sum(micros) FILTER (WHERE sequence = paid_grant_sequence) AS paid_expiring
       FROM wallets JOIN (
         SELECT user_id, sequence, remaining_micros AS micros FROM grants
         UNION ALL
         SELECT user_id, (share ->> 0)::bigint, (share ->> 2)::bigint
         FROM holds, jsonb_array_elements(shares) AS share WHERE status = 'open'
       ) parts USING (user_id) GROUP BY user_id) granted USING (user_id)
     WHERE is_opened) figures
   WHERE (opened, pooled, paid) <> (old, lasting, entered)`,

  `SELECT user_id, format('its spending on %s is not what its entries add up to',
     to_char(date '1970-01-01' + min(day), 'YYYY-MM-DD'))
   FROM (
     SELECT user_id, day FROM (
       SELECT user_id, floor(${inMs('created_at')} / ${DAY_MS})::int AS day, amount_micros AS micros FROM ${USAGE}
       UNION ALL SELECT user_id, day, spending_micros FROM wallet_days
       UNION ALL SELECT user_id, spending_day, spending_micros FROM wallets) sides
     GROUP BY user_id, day HAVING sum(micros) <> 0) wrong
   GROUP BY user_id`,

  `SELECT '(all wallets)'::text, format('the usage of %s from %s is off by %s credits and %s entries',
     feature, ${QUARTER_IN_WORDS}, ${credits('sum(micros)')}, sum(count))
   FROM (
     SELECT ${QUARTER} AS quarter, type, coalesce(product, '') AS product,
            coalesce(feature, '') AS feature, sum(amount_micros) AS micros, -count(*) AS count
     FROM ${USAGE} GROUP BY 1, 2, 3, 4
     UNION ALL
     SELECT quarter, type COLLATE "C", product COLLATE "C", feature COLLATE "C", -amount_micros, entry_count
     FROM usage_totals) sides
   GROUP BY quarter, type, product, feature HAVING (sum(micros), sum(count)) <> (0, 0)`,

  `SELECT '(all wallets)'::text, format('the figure "%s" from %s is off by %s, and its paid part by %s',
     movement, ${QUARTER_IN_WORDS}, ${credits('sum(micros)')}, ${credits('sum(paid)')})
   FROM (
     SELECT ${QUARTER} AS quarter, ${MOVEMENT} AS movement,
            -sum(amount_micros) AS micros, -coalesce(sum(paid_micros), 0) AS paid
     FROM entries WHERE tag IS NOT NULL AND type NOT IN ('hold', 'hold_release') GROUP BY 1, 2
     UNION ALL
     SELECT ${QUARTER}, 'spent', 0, -covered_micros FROM entries WHERE covered_micros IS NOT NULL
     UNION ALL SELECT timestamptz 'epoch', 'opening', -amount_micros, -paid_micros FROM openings
     UNION ALL SELECT quarter, movement, amount_micros, paid_micros FROM movement_totals) sides
   GROUP BY quarter, movement HAVING (sum(micros), sum(paid)) <> (0, 0)`,
];
