import { LEAVER } from './workload/erasure.story';

export const STAFF_WORK_LEFT = `
  SELECT id FROM bulk_jobs WHERE status IN ('previewing', 'running')
  UNION ALL SELECT alias FROM erasures`;

/** Fills the temporary table `traces` with the leavers' ids that any column of any table has. */
export async function gatherTraces(session) {
  await session.query('CREATE TEMPORARY TABLE traces (place text, user_id text COLLATE "C")');
  const tables = await session.query(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  for (const { tablename } of tables.rows) {
    const { rows } = await session.query(
      `SELECT DISTINCT (regexp_matches(whole::text, $1, 'g'))[1] AS id
       FROM ${tablename} whole WHERE whole::text LIKE '%leaver%'`,
      [LEAVER],
    );
    const found = [tablename, rows.map(({ id }) => id)];
    await session.query('INSERT INTO traces SELECT $1, unnest($2::text[])', found);
  }
}

/**
 * Lets the other findings judge erased wallets too. The erasure's reason leads from the id to the
 * alias, and an entry's id leads back to its key.
 */
export const FOLLOW_ERASURES = `
  CREATE TEMPORARY TABLE erased AS
  SELECT told.user_id, stored.user_id AS alias FROM told JOIN stored USING (type, key)
  WHERE type = 'erasure';
  UPDATE told SET user_id = alias FROM erased WHERE erased.user_id = told.user_id;
  UPDATE stored SET key = told.key FROM told JOIN erased ON told.user_id = alias
  WHERE (stored.user_id, stored.type, stored.id) = (told.user_id, told.type, told.id)`;

const VOIDED_GRANTS = `
  SELECT told.user_id, told.key, stored.sequence, stored.amount_micros AS granted_micros,
         told.taken_micros
  FROM told JOIN stored USING (user_id, id) WHERE told.type = 'void' AND accepted`;

/** Each query gives the rows that show one way in which a void, a job or an erasure went wrong. */
export const STAFF_FINDINGS = {
  // A repeat answers 0. Credits that come back later are voided under another reason.
  'void not taken once': `
    SELECT voided.* FROM (${VOIDED_GRANTS}) voided LEFT JOIN entries
      ON (entries.user_id, related_sequence, type) = (voided.user_id, voided.sequence, 'expiry')
        AND reason = voided.key
    GROUP BY 1, 2, 3, 4, 5
    HAVING count(type) > 1 OR -sum(amount_micros) > granted_micros
      OR taken_micros NOT IN (0, coalesce(-sum(amount_micros), 0))`,

  // A capture may still spend what its hold took before the void.
  'voided credits still in use': `
    SELECT user_id, sequence FROM (${VOIDED_GRANTS}) voided JOIN grants USING (user_id, sequence)
    UNION ALL
    SELECT spending.user_id, spending.sequence
    FROM entries spending CROSS JOIN jsonb_array_elements(shares) share
    JOIN entries ending
      ON (ending.user_id, ending.related_sequence) = (spending.user_id, (share ->> 0)::bigint)
    WHERE ending.type = 'expiry' AND ending.reason IS NOT NULL AND spending.sequence > ending.sequence
      AND (spending.type = 'hold' OR spending.type = 'deduct' AND spending.related_sequence IS NULL)`,

  'charge not refunded once by its jobs': `
    SELECT charge.user_id, charge.id, charge.amount_micros, sum(refund.amount_micros) AS back_micros
    FROM told JOIN stored charge USING (user_id, id) LEFT JOIN stored refund
      ON (refund.user_id, refund.related_sequence) = (charge.user_id, charge.sequence)
    WHERE told.type = 'bulk refund'
    GROUP BY 1, 2, 3 HAVING sum(refund.amount_micros) IS DISTINCT FROM -charge.amount_micros`,

  'job’s account differs from its entries': `
    SELECT id, paid, paid_micros, entry_count, entry_micros FROM bulk_jobs LEFT JOIN (
      SELECT request_id, count(*) AS entry_count, sum(amount_micros) AS entry_micros FROM entries
      WHERE type IN ('grant', 'refund') GROUP BY 1) made USING (request_id)
    WHERE (paid, paid_micros) <> (coalesce(entry_count, 0), coalesce(entry_micros, 0))`,

  'job or erasure never finished': STAFF_WORK_LEFT,

  'erased id still stored': 'SELECT * FROM traces JOIN erased USING (user_id)',
};
