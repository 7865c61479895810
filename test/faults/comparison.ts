import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../support';
import { IS_ON_CITUS } from '../support/citus';
import { EVENT_FINDINGS } from './event-findings';
import { LIMIT_FINDINGS } from './limit-findings';
import { FOLLOW_ERASURES, gatherTraces, STAFF_FINDINGS, STAFF_WORK_LEFT } from './staff-findings';
import { OPENING } from './workload/import.story';
import type { Journal } from './workload/journal';

const EXAMPLES = 3;

const EVENTS_TO_APPLY = `SELECT id, type, attempts, reason FROM stripe_events WHERE status = 'retrying'`;

const NEEDS_TO_MEET = `
  SELECT user_id FROM auto_topup_attempts WHERE status IN ('started', 'processing')
  UNION SELECT user_id FROM auto_topups JOIN auto_topup_terms USING (user_id, session_id)
    JOIN wallets USING (user_id)
  WHERE pause_reason IS NULL AND balance_micros + held_micros <= threshold_micros`;

const STILL_TO_DO = [EVENTS_TO_APPLY, NEEDS_TO_MEET, STAFF_WORK_LEFT];

/**
 * Each entry, with the balance that the entries up to it add up to. An extension is given as its
 * answer tells it: with its hold's id and key, and all that the hold then has. Where a write takes
 * no key, its reason stands in for one.
 */
const STORED = `
  CREATE TEMPORARY TABLE stored AS
  SELECT user_id, sequence, reference || sequence || coalesce('x' || tag, '') AS id, type,
         coalesce(idempotency_key,
           CASE WHEN type = 'hold_release' OR reason = '${OPENING}' THEN reason END) AS key,
         amount_micros, amount_micros AS moved_micros, related_sequence, stripe_session_id,
         sum(amount_micros) OVER (PARTITION BY user_id ORDER BY sequence) AS sum_micros
  FROM entries LEFT JOIN wallets USING (user_id)
  UNION ALL
  SELECT user_id, id, NULL, type, reason COLLATE "C", NULL, NULL, NULL, NULL, NULL
  FROM audit_records JOIN (VALUES
    ('wallet.suspend', 'suspension'), ('wallet.resume', 'suspension'),
    ('wallet.void', 'void'), ('wallet.erase', 'erasure')) deed (action, type) USING (action);
  ANALYZE stored, told;
  ${FOLLOW_ERASURES};
  UPDATE stored SET type = 'extension', id = hold.id, key = hold.key,
         amount_micros = stored.amount_micros + hold.amount_micros
  FROM stored hold WHERE stored.type = 'hold' AND hold.type = 'hold'
    AND (hold.user_id, hold.sequence) = (stored.user_id, stored.related_sequence);
  CREATE INDEX ON stored (user_id, related_sequence) WHERE related_sequence IS NOT NULL;
  CREATE INDEX ON told (user_id, key);
  ANALYZE stored, told`;

const SAME_KEY = '(told.user_id, told.key) = (stored.user_id, stored.key)';

// A release's answer has no id, and an audit record has neither id nor amount.
const SAME_WRITE = `told.accepted AND ${SAME_KEY} AND told.type = stored.type
  AND coalesce(told.id = stored.id, true)
  AND told.amount_micros IS NOT DISTINCT FROM stored.amount_micros`;

/** Entries that no caller was told of. A capture's answer speaks for its `hold_release` too. */
const UNTOLD = `
  SELECT stored.* FROM stored
  WHERE key IS NOT NULL AND NOT EXISTS (SELECT FROM told WHERE ${SAME_WRITE})
    AND NOT EXISTS (
      SELECT FROM told WHERE ${SAME_KEY} AND (
        (told.accepted AND told.type = 'deduct' AND stored.type = 'hold_release')
        -- A hold whose answer was lost may expire before the retry, which then is a new request.
        OR (was_in_doubt AND stored.type = 'hold' AND EXISTS (
          SELECT FROM holds WHERE (user_id, sequence, status) = (stored.user_id, stored.sequence, 'expired')))
        -- An extension has no key: an expiry or a suspension refuses the retry of one that was made.
        OR (was_in_doubt AND told.type = 'extension' AND (stored.type, stored.id) = (told.type, told.id))))
    -- Nobody is told of a job's refunds. Another finding adds them up.
    AND NOT (type = 'refund' AND key LIKE 'job\\_%' AND EXISTS (
      SELECT FROM entries charge
      JOIN told ON (told.user_id, told.key) = (charge.user_id, charge.idempotency_key)
      WHERE (charge.user_id, charge.sequence) = (stored.user_id, stored.related_sequence)
        AND told.type = 'bulk refund'))`;

/** Each query gives the rows that show one way of being wrong. */
const FINDINGS = {
  lost: `
    SELECT * FROM told WHERE accepted AND type <> 'payment'
      AND NOT EXISTS (SELECT FROM stored WHERE ${SAME_WRITE})`,

  // A key may be used again only after its charge or hold was given back in full.
  doubled: `
    SELECT * FROM (
      SELECT *, lead(sequence) OVER (
        PARTITION BY user_id, type, key, CASE type WHEN 'extension' THEN id END ORDER BY sequence) AS again
      FROM stored WHERE key IS NOT NULL) first
    WHERE again IS NOT NULL AND (type IN ('deduct', 'hold') AND amount_micros + (
      SELECT sum(moved_micros) FROM stored
      WHERE user_id = first.user_id AND related_sequence = first.sequence AND sequence < first.again
    ) = 0) IS NOT TRUE`,

  'stored though refused or never asked for': `
    ${UNTOLD} UNION ALL
    SELECT * FROM stored WHERE key IS NULL AND stripe_session_id IS NULL
      AND type NOT IN ('expiry', 'hold_release')
      AND NOT (type = 'grant' AND user_id IN (SELECT user_id FROM told WHERE type = 'allowance'))`,

  // Only what an open hold covers may be charged in debt.
  unfunded: `
    SELECT * FROM stored charge
    WHERE type IN ('deduct', 'hold', 'extension', 'adjustment') AND amount_micros < 0 AND sum_micros < 0
      AND NOT EXISTS (
        SELECT FROM stored WHERE type = 'hold_release' AND key = charge.key
          AND (user_id, related_sequence) = (charge.user_id, charge.related_sequence)
          AND amount_micros + charge.amount_micros >= 0)`,

  // Credits that return to a grant that is over expire at once, after their own entry.
  'told a wrong balance': `
    SELECT told.*, sum_micros FROM told JOIN stored ON ${SAME_WRITE}
    WHERE balance_after_micros <> sum_micros
      AND (related_sequence IS NULL OR balance_after_micros > sum_micros)`,

  'event never applied': EVENTS_TO_APPLY,

  'automatic top-up never made': NEEDS_TO_MEET,

  // Their wallets have no other income, so only a second payment for one need finds them above it.
  'card charged without need': `
    SELECT * FROM stored WHERE type = 'topup' AND sum_micros - amount_micros > (
      SELECT max(threshold_micros) FROM auto_topup_terms WHERE user_id = stored.user_id)`,

  'payment not credited at its worth': `
    SELECT * FROM (SELECT user_id, key, amount_micros FROM told WHERE type = 'payment') paid
    FULL JOIN (
      SELECT user_id, stripe_session_id AS key, sum(amount_micros) AS credited_micros,
             count(*) FILTER (WHERE type = 'topup') AS topups
      FROM stored WHERE stripe_session_id IS NOT NULL GROUP BY 1, 2) credited USING (user_id, key)
    WHERE amount_micros IS DISTINCT FROM coalesce(credited_micros, 0) OR topups > 1`,
};

/** Copies each distributed table to a temporary one of its name, which the findings then read. */
async function gatherShards(session) {
  const { rows } = await session.query(
    `SELECT logicalrelid::text AS name FROM pg_dist_partition WHERE partmethod = 'h'`,
  );
  for (const { name } of rows) {
    await session.query(`CREATE TEMPORARY TABLE ${name} AS TABLE public.${name}`);
  }
}

/**
 * Compares what callers were told with what is stored. All is well if the result is empty.
 * A 200 to Stripe promises only that the event will be applied, so retries get `graceMs` first.
 * Events are judged if there is a `readFeed`, which brings the journal to the end of the feed.
 */
export async function compare(
  journal: Journal,
  database: Pick<Database, 'connect'>,
  { graceMs = 120_000, readFeed = undefined, stripe = undefined } = {},
) {
  const session = await database.connect();
  const deadlineMs = Date.now() + graceMs;
  const isBusy = `SELECT WHERE ${STILL_TO_DO.map((sql) => `EXISTS (${sql})`).join(' OR ')}`;
  while (Date.now() < deadlineMs && (await session.query(isBusy)).rowCount > 0) await sleep(100);
  // The cards that Stripe charged are what the credits are held against.
  for (const { id: key, metadata, amount_received: cents } of stripe?.objects.payment_intents ??
    []) {
    const told = { user_id: metadata.user_id, type: 'payment', key, accepted: true };
    journal.record({ ...told, amount_micros: cents * 10_000 });
  }
  await session.query(`SET work_mem = '128MB'; SET temp_buffers = '256MB'`);
  // The sweeper is still at work. The feed is read after the snapshot, so it has all that is in it.
  await session.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
  if (IS_ON_CITUS) await session.query('SET LOCAL citus.max_adaptive_executor_pool_size = 1');
  await session.query('SELECT count(*) FROM wallets');
  await readFeed?.();
  await journal.loadInto(session);
  if (IS_ON_CITUS) await gatherShards(session);
  await session.query(STORED);
  await gatherTraces(session);

  const findings: Record<string, { count: number; examples: object[] }> = {};
  const queries = {
    ...FINDINGS,
    ...LIMIT_FINDINGS,
    ...STAFF_FINDINGS,
    ...(readFeed && EVENT_FINDINGS),
  };
  for (const [name, sql] of Object.entries(queries)) {
    const { rows } = await session.query(
      `SELECT count(*) OVER ()::int AS count, to_json(found) AS example
       FROM (${sql}) found LIMIT ${EXAMPLES}`,
    );
    if (rows.length === 0) continue;
    findings[name] = { count: rows[0].count, examples: rows.map(({ example }) => example) };
  }
  await session.end();
  return findings;
}
