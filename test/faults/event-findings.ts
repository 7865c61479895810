const EVENTS = `(
  SELECT id, user_id, type, (data ->> 'sequence')::int AS sequence FROM events WHERE id IS NOT NULL
  UNION ALL SELECT id, user_id, type, sequence FROM event_outbox) event`;

/** An erasure drops the events that had not reached the feed. */
const IS_WHOLE = 'user_id NOT IN (SELECT alias FROM erased)';

const THRESHOLDS = `(SELECT DISTINCT user_id, amount_micros AS low_micros FROM told WHERE type = 'threshold')`;

/** The event that an entry calls for. Callers release with a key, so a release without one is an expiry. */
const CAUSES = `(VALUES
  ('topup', 'topup.succeeded'), ('topup_reversal', 'topup.reversed'),
  ('topup_reinstatement', 'topup.reinstated'), ('hold_release', 'hold.expired'),
  ('suspension', 'wallet.suspended'), ('suspension', 'wallet.resumed')) cause (entry_type, event_type)`;

/** Each query gives the rows that show one way in which events went wrong. */
export const EVENT_FINDINGS = {
  'event missed by the feed': `
    SELECT * FROM ${EVENTS} WHERE NOT EXISTS (
      SELECT FROM told WHERE (type, key) = ('event', event.id))`,

  'not one event for each cause': `
    SELECT user_id, entry_type, sum(owed) AS missing FROM (
      SELECT user_id, type AS entry_type, 1 AS owed FROM stored
      WHERE type IN (SELECT entry_type FROM ${CAUSES}) AND (type <> 'hold_release' OR key IS NULL)
      UNION ALL
      SELECT user_id, entry_type, -1 FROM ${EVENTS} JOIN ${CAUSES} ON type = event_type) each
    WHERE ${IS_WHOLE} GROUP BY 1, 2 HAVING sum(owed) <> 0`,

  // Without a threshold these two take turns, and the last tells how the wallet stands.
  'crossing told twice or never': `
    SELECT * FROM (
      SELECT *, lead(type) OVER (PARTITION BY user_id ORDER BY sequence) AS next_type FROM ${EVENTS}
      WHERE type IN ('balance.depleted', 'balance.recovered') AND ${IS_WHOLE}
        AND user_id NOT IN (SELECT user_id FROM ${THRESHOLDS} threshold)) crossing
    JOIN (SELECT user_id, balance_micros + held_micros AS level_micros FROM wallets) wallet USING (user_id)
    WHERE type = coalesce(next_type,
      CASE WHEN level_micros > 0 THEN 'balance.depleted' ELSE 'balance.recovered' END)`,

  // These wallets hold nothing, so their entries show each crossing. The first crosses nothing.
  'threshold told twice or never': `
    SELECT user_id, type, sum(owed) AS missing FROM (
      SELECT user_id, line.type, 1 AS owed FROM stored JOIN ${THRESHOLDS} threshold USING (user_id),
        LATERAL (VALUES
          ('balance.low', sum_micros - moved_micros > low_micros AND sum_micros <= low_micros),
          ('balance.depleted', sum_micros - moved_micros > 0 AND sum_micros <= 0),
          ('balance.recovered', sum_micros - moved_micros <= low_micros AND sum_micros > low_micros)
        ) line (type, is_crossed)
      WHERE is_crossed AND sequence > 1
      UNION ALL
      SELECT user_id, type, -1 FROM ${EVENTS} JOIN ${THRESHOLDS} threshold USING (user_id)
      WHERE type LIKE 'balance.%') each
    GROUP BY 1, 2 HAVING sum(owed) <> 0`,
};
