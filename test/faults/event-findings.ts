const EVENTS = `(
  SELECT id, user_id, type, (data ->> 'sequence')::int AS sequence FROM events WHERE id IS NOT NULL
  UNION ALL SELECT id, user_id, type, sequence FROM event_outbox) event`;

/** The event that an entry calls for. Callers release with a key, so a release without one is an expiry. */
const CAUSES = `(VALUES
  ('topup', 'topup.succeeded'), ('topup_reversal', 'topup.reversed'),
  ('topup_reinstatement', 'topup.reinstated'), ('hold_release', 'hold.expired'),
  ('suspension', 'wallet.suspended'), ('suspension', 'wallet.resumed')) cause (entry_type, event_type)`;

/** Each query gives the rows that show one way in which events went wrong. */
export const EVENT_FINDINGS = {
  'event missed by the feed': `
    SELECT * FROM ${EVENTS} WHERE NOT EXISTS (
      SELECT FROM told WHERE (user_id, type, key) = (event.user_id, 'event', event.id))`,

  'not one event for each cause': `
    SELECT user_id, entry_type, sum(owed) AS missing FROM (
      SELECT user_id, type AS entry_type, 1 AS owed FROM stored
      WHERE type IN (SELECT entry_type FROM ${CAUSES}) AND (type <> 'hold_release' OR key IS NULL)
      UNION ALL
      SELECT user_id, entry_type, -1 FROM ${EVENTS} JOIN ${CAUSES} ON type = event_type) each
    GROUP BY 1, 2 HAVING sum(owed) <> 0`,

  // No wallet has a threshold, so these two take turns, and the last tells how the wallet stands.
  'crossing told twice or never': `
    SELECT * FROM (
      SELECT *, lead(type) OVER (PARTITION BY user_id ORDER BY sequence) AS next_type FROM ${EVENTS}
      WHERE type IN ('balance.depleted', 'balance.recovered')) crossing
    JOIN (SELECT user_id, balance_micros + held_micros AS level_micros FROM wallets) wallet USING (user_id)
    WHERE type = coalesce(next_type,
      CASE WHEN level_micros > 0 THEN 'balance.depleted' ELSE 'balance.recovered' END)`,
};
