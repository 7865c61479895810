import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import type { Session } from '../database/session';
import type { WalletEvent } from './events';
import { inMs } from './store/rows';

const COLUMNS = `user_id, sequence, id, type, ${inMs('created_at')} AS "timeMs", data`;

// Without a lock or a counter that wallets share, the outbox has no order but each wallet's own.
const READ = `
  SELECT ${COLUMNS} FROM event_outbox WHERE user_id > $1 ORDER BY user_id, sequence LIMIT $2`;

const REMOVE = `
  DELETE FROM event_outbox
  WHERE user_id = ANY($1::text[])
    AND (user_id, sequence) IN (SELECT * FROM unnest($1::text[], $2::bigint[]))`;

/** Events that have committed with their writes, and wait to be handed to the feed. */
@Injectable()
export class EventOutbox {
  constructor(private readonly database: Database) {}

  /** Each wallet's oldest first. Go on after the last user, so that no wallet waits for ever. */
  async peek(session: Session, afterUserId: string, limit: number): Promise<WalletEvent[]> {
    const rows = await session.query<WalletEvent>(READ, [afterUserId, limit]);
    return rows.map(({ id, type, timeMs, data }) => ({ id, type, timeMs, data }));
  }

  async remove(session: Session, events: readonly WalletEvent[]): Promise<void> {
    if (events.length === 0) return;
    await session.query(REMOVE, [
      events.map(({ data }) => data.user_id),
      events.map(({ data }) => data.sequence),
    ]);
  }

  async count(): Promise<number> {
    const [row] = await this.database.query<{ count: string }>('SELECT count(*) FROM event_outbox');
    return Number(row?.count);
  }
}
