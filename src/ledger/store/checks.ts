import { AT_HAND_CHECKS } from './at-hand';
import { REPORT_CHECKS } from './report-checks';
import { inCredits as credits, inMs } from './rows';

/** What `verify` asks. Each query gives a user id and a problem for every fault that it finds. */
export const CHECKS = [
  // A wallet's balance is the sum of its entries, which are numbered from 1 without a gap.
  `SELECT user_id, CASE
     WHEN wallets.user_id IS NULL THEN 'it has entries but no wallet'
     WHEN balance_micros <> coalesce(total, 0) THEN format(
       'the balance is %s but the entries add up to %s', ${credits('balance_micros')}, ${credits('total')})
     WHEN held_micros <> coalesce(held, 0) THEN format(
       '%s is held but the entries leave %s held', ${credits('held_micros')}, ${credits('held')})
     ELSE format('it should have %s entries but has %s, the last numbered %s',
                 last_sequence, coalesce(count, 0), coalesce(last, 0)) END
   FROM wallets FULL JOIN (
     SELECT user_id, sum(amount_micros) AS total, count(*), max(sequence) AS last,
            -sum(amount_micros) FILTER (WHERE type IN ('hold', 'hold_release')) AS held
     FROM entries GROUP BY user_id) summed USING (user_id)
   WHERE (balance_micros, held_micros, last_sequence, last_sequence) IS DISTINCT FROM
         (coalesce(total, 0), coalesce(held, 0), coalesce(count, 0), coalesce(last, 0))`,

  `SELECT user_id, format('the balance after entry %s does not follow from the one before', min(sequence))
   FROM (
     SELECT user_id, sequence, balance_after_micros - amount_micros AS before,
            lag(balance_after_micros, 1, 0::bigint) OVER (PARTITION BY user_id ORDER BY sequence) AS previous
     FROM entries) chained
   WHERE before <> previous GROUP BY user_id`,

  // Each hold has its entries, is released once unless it is open, and is charged once if captured.
  `SELECT user_id, format('hold %s does not agree with its entries', sequence)
   FROM holds
   FULL JOIN (
     SELECT user_id, coalesce(related_sequence, sequence) AS sequence, -sum(amount_micros) AS taken
     FROM entries WHERE type = 'hold' GROUP BY 1, 2) made USING (user_id, sequence)
   FULL JOIN (
     SELECT user_id, related_sequence AS sequence,
            count(*) FILTER (WHERE type = 'hold_release') AS releases,
            sum(amount_micros) FILTER (WHERE type = 'hold_release') AS released,
            count(*) FILTER (WHERE type = 'deduct') AS captures
     FROM entries WHERE type IN ('hold_release', 'deduct') AND related_sequence IS NOT NULL
     GROUP BY user_id, related_sequence) settled USING (user_id, sequence)
   WHERE (held_micros = taken AND held_micros = coalesce(released, taken)
          AND coalesce(releases, 0) = (status <> 'open')::int
          AND coalesce(captures, 0) = (status = 'captured')::int) IS NOT TRUE`,

  `SELECT user_id, format('%s should expire but the grants hold %s, of a balance of %s',
     ${credits('expiring_micros')}, ${credits('remaining')}, ${credits('balance_micros')})
   FROM wallets FULL JOIN (
     SELECT user_id, sum(remaining_micros) AS remaining FROM grants GROUP BY user_id
   ) granted USING (user_id)
   WHERE expiring_micros IS DISTINCT FROM coalesce(remaining, 0)
      OR expiring_micros > greatest(balance_micros, 0)`,

  // Filling debt takes from a grant without an entry, so its entries give only an upper bound.
  `SELECT user_id, format('grant %s does not agree with its entries', sequence)
   FROM grants LEFT JOIN (
     SELECT user_id, (share->>0)::bigint AS sequence, min((share->>1)::float8) AS expires_at_ms,
            sum((share->>2)::bigint * sign(amount_micros::numeric)) AS unspent
     FROM entries, jsonb_array_elements(shares) AS share
     WHERE shares IS NOT NULL GROUP BY 1, 2) moved USING (user_id, sequence)
   WHERE (remaining_micros <= unspent AND ${inMs('expires_at')} = expires_at_ms) IS NOT TRUE`,

  `SELECT user_id, format('entry %s ends a grant early, but has no reason as a void does', min(sequence))
   FROM entries WHERE type = 'expiry' AND reason IS NULL
     AND ${inMs('created_at')} < (shares -> 0 ->> 1)::float8 GROUP BY user_id`,

  `SELECT user_id, format('grant %s is voided but has credits', sequence)
   FROM grants JOIN wallets USING (user_id)
   WHERE terms -> 'voidedGrants' @> jsonb_build_array(jsonb_build_array(sequence))`,

  `SELECT user_id, format('the debt filled after entry %s has no such entry', min(sequence))
   FROM debt_fills LEFT JOIN entries USING (user_id, sequence) WHERE type IS NULL GROUP BY user_id`,

  `SELECT user_id, 'a hold or grant would expire late, or an allowance renew late'
   FROM wallets JOIN (
     SELECT user_id, expires_at FROM grants
     UNION ALL SELECT user_id, due_at FROM allowances
     UNION ALL SELECT user_id, expires_at FROM holds WHERE status = 'open') pending USING (user_id)
   WHERE (next_due_at <= expires_at) IS NOT TRUE GROUP BY user_id`,

  `SELECT user_id, format('refunds of entry %s come to %s, more than it charged', sequence, ${credits('refunded')})
   FROM (
     SELECT user_id, related_sequence AS sequence, sum(amount_micros) AS refunded
     FROM entries WHERE type = 'refund' GROUP BY user_id, related_sequence) refunds
   LEFT JOIN entries USING (user_id, sequence)
   WHERE (type = 'deduct' AND refunded <= -amount_micros) IS NOT TRUE`,

  `SELECT user_id, format('it should have %s caps but has %s', coalesce(terms ->> 'capCount', '0'), coalesce(count, 0))
   FROM wallets FULL JOIN (SELECT user_id, count(*) FROM caps GROUP BY user_id) capped USING (user_id)
   WHERE coalesce((terms ->> 'capCount')::int, 0) <> coalesce(count, 0)`,

  `SELECT user_id, format('allowance %s should have paid %s but its entries add up to %s',
     name, ${credits('paid_micros')}, ${credits('paid')})
   FROM allowances LEFT JOIN (
     SELECT user_id, (shares -> 0 ->> 0)::bigint AS grant_sequence, sum(amount_micros) AS paid
     FROM entries WHERE type = 'grant' AND shares IS NOT NULL GROUP BY 1, 2
   ) granted USING (user_id, grant_sequence)
   WHERE paid_micros <> coalesce(paid, 0)`,

  // Releasing an expired hold writes no entry, so a key for 0 may point at any entry.
  `SELECT user_id, format('an idempotency key does not agree with entry %s', min(sequence))
   FROM idempotency_keys used LEFT JOIN entries USING (user_id, sequence)
   WHERE entries.amount_micros IS NULL OR used.amount_micros NOT IN (0, entries.amount_micros)
   GROUP BY user_id`,

  ...AT_HAND_CHECKS,
  ...REPORT_CHECKS,
];
