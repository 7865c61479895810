import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { invalidCursor } from '../../http/paging';
import type { EventType } from '../../ledger/events';
import { walkIndexes } from '../walk-indexes';
import type { EventPage } from './event.dto';
import { type Place, readAfter, readPlaces, RETENTION_DAYS, toEventBody } from './event.store';
import { Relay } from './relay.service';

const CURSOR = /^(0|[1-9]\d{0,17})_(0|[1-9]\d{0,9})$/;

const cursorAt = ({ position, mark }: Place) => `${position}_${mark}`;

@Injectable()
export class EventFeed {
  constructor(
    private readonly database: Database,
    private readonly relay: Relay,
  ) {}

  /** Refuses a cursor that the feed no longer has, since going on from it could skip events. */
  async read(limit: number, cursor?: string, types?: readonly EventType[]): Promise<EventPage> {
    const position = cursor === undefined ? '0' : CURSOR.exec(cursor)?.[1];
    if (position === undefined) throw invalidCursor();
    // So that a product which writes and then reads finds its event.
    await this.relay.step();

    const [, , { first, found, last }, rows] = await this.database.use((session) =>
      session.pipeline(() => [
        session.begin({ snapshot: true }),
        walkIndexes(session),
        readPlaces(session, position),
        readAfter(session, position, limit, types),
        session.commit(),
      ]),
    );
    if (cursor !== undefined && cursor !== (found && cursorAt(found))) {
      throw lostPlace(BigInt(position) < BigInt(first.position));
    }
    return { items: rows.map(toEventBody), nextCursor: cursorAt(rows[limit - 1] ?? last) };
  }
}

function lostPlace(isTooOld: boolean): ApiError {
  const cause = isTooOld
    ? `Events after this cursor were over ${RETENTION_DAYS} days old, and are gone`
    : 'This cursor is from another wallet, or from before a restore or a failover';
  const message = `${cause}. Read again without a cursor, and pass over the ids that you have seen`;
  return new ApiError('invalid_cursor', { param: 'cursor', message });
}
