import { recordAudit } from '../../audit/record-audit';
import { logger } from '../../common/logger';
import type { Session } from '../../database/session';
import { SYSTEM } from '../../ledger/origin';
import { PATIENCE_HOURS } from '../delivery/retries';
import { INTERRUPTED, type Reply } from '../delivery/sender.service';
import { disableEndpoint } from './endpoint.store';

const GONE = 410;

/** With these, `Retry-After` is about the endpoint and not about one event. */
const SLOW_DOWN = [429, 502, 503, 504];

// While all is well it finds no row, so instances do not queue for the endpoint's.
const NOTE = `
  UPDATE event_endpoints
  SET failing_since = CASE WHEN NOT $2 THEN coalesce(failing_since, now) END,
      resting_until = greatest(resting_until, now + nullif($3::float8, 0) * interval '1 second')
  FROM ledger_now() now
  WHERE id = $1 AND (NOT $2 OR $3 > 0 OR failing_since IS NOT NULL)
  RETURNING failing_since <= now - interval '${PATIENCE_HOURS} hours' AS is_hopeless`;

/** Rests or disables an endpoint, as its latest replies call for. */
export async function judgeEndpoint(session: Session, id: string, all: Reply[]): Promise<void> {
  const replies = all.filter((reply) => reply !== INTERRUPTED);
  if (replies.length === 0) return;
  const hasSuccess = replies.some(({ error }) => error === null);
  const rests = replies.map((reply) =>
    SLOW_DOWN.includes(reply.status ?? 0) ? reply.retryAfterSeconds : 0,
  );
  const values = [id, hasSuccess, Math.max(...rests)];
  const [noted] = await session.query<{ is_hopeless: boolean | null }>(NOTE, values);

  const isGone = replies.some(({ status }) => status === GONE);
  if (!isGone && !noted?.is_hopeless) return;
  if (!(await disableEndpoint(session, id, isGone ? 'gone' : 'failing'))) return;
  const reason = isGone
    ? `It answered ${GONE}`
    : `Every attempt for ${PATIENCE_HOURS} hours has failed`;
  await recordAudit(
    session,
    { id: null, caller: SYSTEM },
    { action: 'endpoint.disable', subject: id, reason },
  );
  logger.warn({ endpointId: id, reason }, 'endpoint disabled');
}
