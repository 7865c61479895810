import type { Session } from '../../database/session';
import type { EventType } from '../../ledger/events';
import type { Destination } from '../delivery/sender.service';

/** Pending deliveries are counted up to this for each endpoint. */
const MOST_COUNTED = 100_000;

export const DISABLED_REASONS = ['gone', 'failing', 'staff'] as const;
export type DisabledReason = (typeof DISABLED_REASONS)[number];

export interface EndpointTerms {
  readonly url: string;
  /** Null for all. */
  readonly types: EventType[] | null;
}

/** Without its secrets. */
export interface Endpoint extends EndpointTerms {
  readonly id: string;
  readonly status: 'enabled' | 'disabled';
  readonly disabled_reason: DisabledReason | null;
  readonly failing_since: Date | null;
  readonly old_secret_until: Date | null;
  readonly created_at: Date;
  readonly pending: number;
  /** How long the first pending delivery has waited. */
  readonly waited_seconds: number | null;
}

export interface Secret {
  readonly secret: string;
  /** Absent from the newest. */
  readonly untilMs?: number;
}

const PENDING = `FROM event_deliveries WHERE endpoint_id = endpoint.id AND status = 'pending'`;

const LIST = `
  SELECT id, url, types, status, disabled_reason, failing_since, created_at,
         CASE WHEN until > now THEN until END AS old_secret_until,
         (SELECT count(*) FROM (SELECT ${PENDING} LIMIT ${MOST_COUNTED}) counted)::integer AS pending,
         (SELECT extract(epoch FROM now - queued_at) ${PENDING} ORDER BY position LIMIT 1)::float8
           AS waited_seconds
  FROM event_endpoints endpoint, ledger_now() now,
       to_timestamp((secrets -> 1 -> 'untilMs')::float8 / 1000) until
  WHERE status <> 'deleted' AND ($1::text IS NULL OR id = $1) ORDER BY id DESC`;

/** Newest first: all, or the one with this id. */
export const listEndpoints = (session: Session, id?: string) => session.query<Endpoint>(LIST, [id]);

export async function insertEndpoint(
  session: Session,
  id: string,
  terms: EndpointTerms,
  secret: string,
) {
  await session.query(
    'INSERT INTO event_endpoints (id, url, types, secrets) VALUES ($1, $2, $3, $4)',
    [id, terms.url, terms.types, JSON.stringify([{ secret }])],
  );
}

/** What the endpoint asked for or did before says nothing of it now. */
const FRESH_START = 'failing_since = NULL, resting_until = NULL';

export async function saveTerms(session: Session, id: string, { url, types }: EndpointTerms) {
  await session.query(
    `UPDATE event_endpoints SET url = $2, types = $3, ${FRESH_START} WHERE id = $1`,
    [id, url, types],
  );
}

/** Says whether it was enabled. */
export async function disableEndpoint(session: Session, id: string, reason: DisabledReason) {
  const changed = await session.query(
    `UPDATE event_endpoints SET status = 'disabled', disabled_reason = $2
     WHERE id = $1 AND status = 'enabled' RETURNING id`,
    [id, reason],
  );
  return changed.length > 0;
}

export async function enableEndpoint(session: Session, id: string) {
  await session.query(
    `UPDATE event_endpoints SET status = 'enabled', disabled_reason = NULL, ${FRESH_START}
     WHERE id = $1`,
    [id],
  );
}

export async function markDeleted(session: Session, id: string) {
  await session.query(
    `UPDATE event_endpoints SET status = 'deleted', disabled_reason = NULL, url = '', secrets = '[]'
     WHERE id = $1`,
    [id],
  );
}

/** The secrets that are still in use, the newest first, and the database's time. */
export async function readSecrets(session: Session, id: string) {
  const [row] = await session.query<{ url: string; secrets: Secret[]; now: Date }>(
    `SELECT url, secrets, ledger_now() AS now FROM event_endpoints
     WHERE id = $1 AND status <> 'deleted'`,
    [id],
  );
  if (!row) return undefined;
  const nowMs = row.now.getTime();
  const secrets = row.secrets.filter(({ untilMs = Infinity }) => untilMs > nowMs);
  return { url: row.url, secrets, nowMs };
}

export async function saveSecrets(session: Session, id: string, secrets: Secret[]) {
  const values = [id, JSON.stringify(secrets)];
  await session.query('UPDATE event_endpoints SET secrets = $2 WHERE id = $1', values);
}

export async function readDestination(session: Session, id: string) {
  const found = await readSecrets(session, id);
  if (!found) return undefined;
  return { url: found.url, secrets: found.secrets.map(({ secret }) => secret) } as Destination;
}
