import { FEATURE } from '../rig/fleet';
import type { Stage } from './stories';

const DAY_MS = 86_400_000;

/** A grant that is voided while it is being spent. Part of it is held, and comes back too late. */
export async function mistakenGrant({ random, writer, pickUser, newKey, make }: Stage) {
  const [userId, key, reason, credits] = [pickUser(), newKey(), newKey(), random.credits(30)];
  // It outlasts the run, so nothing but the void ends it.
  const expires_at = new Date(Date.now() + DAY_MS).toISOString();
  const body = { credits, reason: 'A mistake', expires_at, idempotency_key: key };
  const grant = await make(writer.asStaff('grant', 'grants', userId, key, credits, body));
  if (!grant) return;

  const work = { feature: FEATURE, count: 1, ttl_seconds: 30 };
  const hold = await make(writer.asProduct('hold', 'holds', userId, newKey(), 1, work));
  const { transactionId } = grant;
  const path = `grants/${transactionId}/void`;
  await Promise.all([
    make(writer.charge(userId, newKey(), random.credits(2))),
    writer.make(
      { ...writer.asStaff('void', path, userId, reason, undefined, { reason }), transactionId },
      random.chance(0.5),
    ),
  ]);
  if (!hold) return;
  const why = { reason: newKey() };
  await make(writer.asStaff('release', `holds/${hold.holdId}/release`, userId, why.reason, 1, why));
}
