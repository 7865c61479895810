import { type ErasureStep, hasRowsIn } from '../database/erasure';
import type { Session } from '../database/session';
import { BULK_TURN } from './job.store';

export const hasBulkItems = (session: Session, userId: string) =>
  hasRowsIn(session, ['bulk_items'], userId);

const RENAME_ITEMS = `
  UPDATE bulk_items SET user_id = $2 WHERE (job_id, position) IN (
    SELECT job_id, position FROM bulk_items WHERE user_id = $1 LIMIT 1000) RETURNING 1`;

/** No job pays an alias. The turn waits for a step that has already read the id. */
export const BULK_ERASURE: readonly ErasureStep[] = [
  async (session, { userId, alias }) => {
    await session.takeTurn(BULK_TURN);
    if ((await session.query(RENAME_ITEMS, [userId, alias])).length > 0) return 'more';
    const sql = 'SELECT 1 FROM bulk_jobs WHERE next_user_id = $1';
    return (await session.query(sql, [userId])).length > 0 ? 'later' : 'done';
  },
];
