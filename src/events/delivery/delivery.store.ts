import type { Session } from '../../database/session';
import { EVENT_COLUMNS, type EventRow } from '../feed/event.store';
import { ANSWER_TIMEOUT_MS, type Reply } from './sender.service';

export const DELIVERY_STATUSES = ['pending', 'delivered', 'failed'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** If its instance dies, an attempt is made again after this long. */
const LEASE_MS = 2 * ANSWER_TIMEOUT_MS;
export const ROWS_PER_STEP = 5000;

const NOW = '(SELECT ledger_now())';
const IS_READY = `
  endpoint.status = 'enabled' AND (resting_until IS NULL OR resting_until <= ${NOW})`;

// The limit makes it a look-up for each delivery. A join might walk through the whole feed.
const ITS_EVENT = `LATERAL (
  SELECT * FROM events WHERE position = delivery.position AND type IS NOT NULL LIMIT 1) event`;

/** A delivery that this instance has taken on. */
export interface Claim extends EventRow {
  readonly position: string;
  readonly attempts: number;
  /** Those since it was last replayed, this one included. */
  readonly tries: number;
}

export interface Attempt {
  readonly claim: Claim;
  readonly reply: Reply;
  /** Until the next attempt. Null if there is none. */
  readonly waitSeconds: number | null;
}

export interface DeliveryRow extends EventRow {
  readonly position: string;
  readonly status: DeliveryStatus;
  readonly attempts: number;
  readonly attempted_at: Date | null;
  readonly response_status: number | null;
  readonly error: string | null;
  readonly next_attempt_at: Date | null;
}

const FIND_DUE_ENDPOINTS = `
  SELECT id FROM event_endpoints endpoint WHERE ${IS_READY} AND ${NOW} >= (
    SELECT min(next_attempt_at) FROM event_deliveries WHERE endpoint_id = endpoint.id)`;

export async function findDueEndpoints(session: Session): Promise<string[]> {
  return (await session.query<{ id: string }>(FIND_DUE_ENDPOINTS)).map(({ id }) => id);
}

// Rows are changed by `ctid`: for a key, stale statistics can make it read all of the endpoint's.
const CLAIM = `
  WITH claimed AS (
    UPDATE event_deliveries
    SET attempts = attempts + 1, attempted_at = ${NOW}, response_status = NULL, error = NULL,
        next_attempt_at = ${NOW} + interval '${LEASE_MS} milliseconds'
    WHERE ctid = ANY(ARRAY(
      SELECT ctid FROM event_deliveries
      WHERE endpoint_id = $1 AND next_attempt_at <= ${NOW}
        AND EXISTS (SELECT FROM event_endpoints endpoint WHERE id = $1 AND ${IS_READY})
      ORDER BY next_attempt_at, position LIMIT $2 FOR UPDATE SKIP LOCKED))
    RETURNING position, attempts, attempts - attempts_before_replay AS tries
  )
  SELECT delivery.*, ${EVENT_COLUMNS} FROM claimed delivery, ${ITS_EVENT}
  ORDER BY delivery.position`;

export function claimDue(session: Session, endpointId: string, limit: number) {
  return session.query<Claim>(CLAIM, [endpointId, limit]);
}

// An attempt that a later one or a replay has overtaken changes nothing.
const RECORD = `
  UPDATE event_deliveries delivery
  SET response_status = made.status, error = made.error,
      next_attempt_at = ${NOW} + wait_seconds * interval '1 second',
      status = CASE WHEN made.error IS NULL THEN 'delivered'
                    WHEN wait_seconds IS NULL THEN 'failed' ELSE 'pending' END
  FROM unnest($2::bigint[], $3::integer[], $4::smallint[], $5::text[], $6::float8[])
    made (position, attempts, status, error, wait_seconds), LATERAL (
      SELECT ctid FROM event_deliveries WHERE endpoint_id = $1 AND position = made.position LIMIT 1
    ) found
  WHERE delivery.ctid = found.ctid AND delivery.attempts = made.attempts AND attempts_before_replay < made.attempts`;

export async function recordAttempts(session: Session, endpointId: string, made: Attempt[]) {
  await session.query(RECORD, [
    endpointId,
    made.map(({ claim }) => claim.position),
    made.map(({ claim }) => claim.attempts),
    made.map(({ reply }) => reply.status),
    made.map(({ reply }) => reply.error),
    made.map(({ waitSeconds }) => waitSeconds),
  ]);
}

const LIST = `
  SELECT delivery.*, ${EVENT_COLUMNS} FROM event_deliveries delivery, ${ITS_EVENT}
  WHERE endpoint_id = $1 AND ($3::bigint IS NULL OR delivery.position < $3)
    AND ($4::text IS NULL OR status = $4)
  ORDER BY delivery.position DESC LIMIT $2`;

export interface DeliveryFilter {
  readonly limit: number;
  readonly beforePosition?: string;
  readonly status?: DeliveryStatus;
}

export function listDeliveries(session: Session, endpointId: string, filter: DeliveryFilter) {
  const { limit, beforePosition, status } = filter;
  return session.query<DeliveryRow>(LIST, [endpointId, limit, beforePosition, status]);
}

const START_AGAIN = `
  status = 'pending', queued_at = ${NOW}, next_attempt_at = ${NOW},
  attempts_before_replay = event_deliveries.attempts`;

const REPLAY_EVENT = `
  INSERT INTO event_deliveries (endpoint_id, position, queued_at, next_attempt_at)
  SELECT $1, position, ${NOW}, ${NOW} FROM events WHERE id = $2
  ON CONFLICT (endpoint_id, position) DO UPDATE SET ${START_AGAIN} RETURNING position`;

/** Says whether the feed has the event. */
export async function replayEvent(session: Session, endpointId: string, eventId: string) {
  return (await session.query(REPLAY_EVENT, [endpointId, eventId])).length > 0;
}

const REPLAY_FAILURES = `
  WITH replayed AS (
    UPDATE event_deliveries SET ${START_AGAIN}
    WHERE ctid = ANY(ARRAY(
      SELECT ctid FROM event_deliveries
      WHERE endpoint_id = $1 AND status = $2 AND position > $3 AND error IS NOT NULL
      ORDER BY position LIMIT ${ROWS_PER_STEP} FOR UPDATE SKIP LOCKED))
    RETURNING position
  )
  SELECT count(*)::integer AS count, max(position) AS position FROM replayed`;

/** Makes due the next few deliveries with this status whose last attempt failed. */
export async function replayFailures(
  session: Session,
  endpointId: string,
  status: DeliveryStatus,
  afterPosition: string,
) {
  type Step = { count: number; position: string };
  return (
    await session.query<Step>(REPLAY_FAILURES, [endpointId, status, afterPosition])
  )[0] as Step;
}

const FORGET = `
  WITH gone AS (
    DELETE FROM event_deliveries WHERE ctid = ANY(ARRAY(
      SELECT old.ctid FROM event_endpoints endpoint, LATERAL (
        SELECT ctid FROM event_deliveries
        WHERE endpoint_id = endpoint.id AND position <= CASE endpoint.status
          WHEN 'deleted' THEN (SELECT max(position) FROM events)
          ELSE (SELECT min(position) FROM events) END
        ORDER BY position LIMIT ${ROWS_PER_STEP} FOR UPDATE SKIP LOCKED) old
      LIMIT ${ROWS_PER_STEP}))
    RETURNING position
  ), emptied AS (
    DELETE FROM event_endpoints endpoint WHERE status = 'deleted'
      AND (SELECT min(position) FROM event_deliveries WHERE endpoint_id = endpoint.id) IS NULL
  )
  SELECT FROM gone LIMIT 1`;

/** Forgets some deliveries whose event or endpoint is gone, and says whether there were any. */
export async function forgetOldDeliveries(session: Session): Promise<boolean> {
  return (await session.query(FORGET)).length > 0;
}
