import type { Session } from '../database/session';

/**
 * For the rest of the transaction, reads in an index's order and stops at the limit. A backlog grows
 * faster than its statistics, and the planner would otherwise sort all of it for each few rows.
 */
export function walkIndexes(session: Session): Promise<unknown> {
  return session.query(`
    SELECT set_config(name, 'off', true)
    FROM unnest(ARRAY['enable_seqscan', 'enable_bitmapscan', 'enable_sort']) name`);
}
