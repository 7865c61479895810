import { FEATURE } from '../rig/fleet';
import type { Stage } from './stories';

/** The ids of users who ask to be erased, as a regular expression. */
export const LEAVER = 'leaver_.*?_end';

/** A user who pays, spends it all and is erased, and whose payment is then refunded in part. */
export async function departure({ random, writer, stripe, newKey, make }: Stage) {
  const [userId, reason] = [`leaver_${newKey()}_end`, newKey()];
  const { session, event } = stripe.pay(userId, 10);
  await writer.sendEvent(event);
  await make(writer.adjustment(userId, newKey(), 2));
  // The id is in all free text too, so one search finds whatever is left.
  const cap = { user_id: userId, credits: 100, period: 'year', member: userId };
  await writer.set('product', 'PUT', '/io/wallet/caps/own', cap);
  const work = { feature: FEATURE, member: userId, description: userId, metadata: { by: userId } };
  const spend = (kind, path, count, fields?) =>
    make(writer.asProduct(kind, path, userId, `${userId}.${kind}`, count, { count, ...fields }));
  const hold = await spend('hold', 'holds', 2, { ...work, ttl_seconds: 3600 });
  await spend('capture', `holds/${hold.holdId}/capture`, 2);
  await spend('deduct', 'deduct', 10, work);

  // A payment that a fault has delayed leaves the wallet with credits, or with news to apply: 409.
  const request = writer.staffRequest(`wallets/${userId}/erase`, { reason });
  const erase = (twice: boolean) => writer.ask('erasure', request, { excused: [404, 409], twice });
  let [answer] = await Promise.all([
    erase(random.chance(0.3)),
    make(writer.charge(userId, newKey(), 1)),
  ]);
  // A 404 claims that an attempt whose answer was lost has done it all.
  writer.promise({
    user_id: userId,
    type: 'erasure',
    key: reason,
    accepted: answer.status !== 409,
  });

  await writer.sendEvents(userId, session.id, [stripe.refund(session, 300).event], 7);
  while (answer.body.finished === false) answer = await erase(false);
}
