/** Each query gives the rows that show one way in which a cap or an allowance went wrong. */
export const LIMIT_FINDINGS = {
  'cap passed': `
    SELECT user_id, member, most_micros, -sum(amount_micros) AS spent_micros
    FROM (SELECT DISTINCT user_id, key AS member, amount_micros AS most_micros
          FROM told WHERE type = 'cap') cap
    JOIN entries USING (user_id, member) WHERE type = 'deduct'
    GROUP BY 1, 2, 3 HAVING -sum(amount_micros) > most_micros`,

  // The key is the time of the turn. A story that a fault delayed may have missed the first period.
  'allowance not paid once': `
    SELECT * FROM told, LATERAL (
      SELECT sum(amount_micros) FILTER (WHERE created_at < told.key::timestamptz) AS before_micros,
             sum(amount_micros) FILTER (WHERE created_at >= told.key::timestamptz) AS after_micros
      FROM entries WHERE user_id = told.user_id AND type = 'grant' AND told.type = 'allowance') paid
    WHERE type = 'allowance'
      AND (before_micros > amount_micros OR after_micros IS DISTINCT FROM amount_micros)`,
};
