import { formatTime } from '../../common/times';
import type { Session } from '../../database/session';
import type { EventData, EventType, WalletEvent } from '../../ledger/events';
import type { EventBody } from './event.dto';

export const RETENTION_DAYS = 30;
const FORGOTTEN_PER_STEP = 2000;

/** A row of the feed, as a cursor names it. */
export interface Place {
  readonly position: string;
  readonly mark: number;
}

export interface EventRow {
  readonly id: string;
  readonly type: EventType;
  readonly created_at: Date;
  readonly data: EventData;
}

export const EVENT_COLUMNS = 'event.id, event.type, event.created_at, event.data';

export function toEventBody({ id, type, created_at: time, data }: EventRow): EventBody {
  return { id, type, timestamp: time.toISOString(), data };
}

/** Writers of the feed take turns, so positions become visible in their order and none is late. */
export const takeFeedTurn = (session: Session) => session.takeTurn('event feed');

const APPEND = `
  WITH added AS (
    INSERT INTO events (position, id, type, user_id, created_at, data)
    SELECT (SELECT max(position) FROM events) + given.ordinality, id, type, user_id, created_at, data
    FROM unnest($1::text[], $2::text[], $3::text[], $4::timestamptz[], $5::json[])
      WITH ORDINALITY given (id, type, user_id, created_at, data)
    ON CONFLICT (id) DO NOTHING RETURNING position, type, stored_at
  ), queued AS (
    INSERT INTO event_deliveries (endpoint_id, position, queued_at, next_attempt_at)
    SELECT endpoint.id, position, stored_at, stored_at FROM added JOIN event_endpoints endpoint
      ON endpoint.status <> 'deleted' AND (types IS NULL OR type = ANY(types))
    RETURNING endpoint_id
  )
  SELECT DISTINCT endpoint_id FROM queued`;

/**
 * In the feed's turn: adds the events that it lacks, with a delivery for each endpoint that takes
 * them. Gives those endpoints' ids.
 */
export async function appendEvents(session: Session, events: readonly WalletEvent[]) {
  const rows = await session.query<{ endpoint_id: string }>(APPEND, [
    events.map(({ id }) => id),
    events.map(({ type }) => type),
    events.map(({ data }) => data.user_id),
    events.map(({ timeMs }) => formatTime(timeMs)),
    events.map(({ data }) => JSON.stringify(data)),
  ]);
  return rows.map((row) => row.endpoint_id);
}

const READ_PLACES = `
  (SELECT position, mark FROM events ORDER BY position LIMIT 1) UNION
  (SELECT position, mark FROM events WHERE position = $1) UNION
  (SELECT position, mark FROM events ORDER BY position DESC LIMIT 1) ORDER BY position`;

/** The feed's two ends, and the row at `position` if there is one. */
export async function readPlaces(session: Session, position: string) {
  const places = await session.query<Place>(READ_PLACES, [position]);
  const found = places.find((place) => place.position === position);
  return { first: places[0] as Place, found, last: places.at(-1) as Place };
}

const SELECT_EVENTS = `SELECT position, mark, ${EVENT_COLUMNS} FROM events event`;

const READ_ALL = `
  ${SELECT_EVENTS} WHERE position > $1 AND type IS NOT NULL ORDER BY position LIMIT $2`;

// Only the index by type has this order. Given `type = wanted`, the planner may walk the whole feed.
const READ_TYPES = `
  SELECT found.* FROM unnest($3::text[]) wanted, LATERAL (
    ${SELECT_EVENTS} WHERE (type, position) > (wanted, $1) AND type <= wanted
    ORDER BY type, position LIMIT $2) found
  ORDER BY position LIMIT $2`;

export function readAfter(
  session: Session,
  position: string,
  limit: number,
  types?: readonly string[],
) {
  return types
    ? session.query<Place & EventRow>(READ_TYPES, [position, limit, [...new Set(types)]])
    : session.query<Place & EventRow>(READ_ALL, [position, limit]);
}

const FIND_OLD = `
  SELECT max(position) AS position FROM (
    SELECT position, stored_at FROM events WHERE type IS NOT NULL ORDER BY position LIMIT $1) oldest
  WHERE stored_at < (SELECT ledger_now()) - interval '${RETENTION_DAYS * 24} hours'`;

const FORGET = `
  WITH gone AS (DELETE FROM events WHERE position < $1)
  UPDATE events SET (id, type, user_id, created_at, data) = (NULL, NULL, NULL, NULL, NULL)
  WHERE position = $1`;

/** Forgets some events that are past their time, and says whether there were any. */
export async function forgetOldEvents(session: Session): Promise<boolean> {
  const findOldAmong = async (count: number) =>
    (await session.query<{ position: string | null }>(FIND_OLD, [count]))[0]?.position;
  if (!(await findOldAmong(1))) return false;
  await session.takeTurn('forget events');
  await session.query(FORGET, [await findOldAmong(FORGOTTEN_PER_STEP)]);
  return true;
}
