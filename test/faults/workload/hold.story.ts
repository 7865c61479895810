import { FEATURE } from '../rig/fleet';
import type { Stage } from './stories';
import { toMicros } from './writer';

/** A hold, which may be extended, and is then captured, released or abandoned. */
export async function heldWork({ random, writer, pickUser, newKey, make }: Stage) {
  const [userId, count] = [pickUser(), random.credits(3)];
  const ending = random.pick(['capture', 'capture', 'release', 'abandon']);
  const fields = { feature: FEATURE, count, ttl_seconds: random.pick([1, 2, 30]) };
  const reserve = writer.asProduct('hold', 'holds', userId, newKey(), count, fields);
  const total = (toMicros(count) + toMicros(random.credits(3))) / 1e6;
  const [key, isExtended, isRepeated] = [newKey(), random.chance(0.3), random.chance(0.3)];
  // Work that costs far more than was held often finds too little to pay with.
  const partial = random.chance(0.3);
  const used = random.credits(partial ? 100 : 3);

  const { holdId } = (await make(reserve)) ?? {};
  if (!holdId) return;
  const onHold = (kind, action, key, credits, fields?) =>
    writer.asProduct(kind, `holds/${holdId}/${action}`, userId, key, credits, fields);

  // The amount is a total, so an extension can be repeated without a key.
  const more = { count: total, ttl_seconds: 2, idempotency_key: undefined };
  const extension = { ...onHold('extension', 'extend', reserve.key, total, more), holdId };
  const extended = isExtended && (await make(extension));

  if (ending === 'capture') {
    await make(onHold('capture', 'capture', key, used, { count: used, partial }));
  } else if (ending === 'release') {
    // An extension may have been made and yet be refused on its retry, once the wallet is suspended.
    const credits = extended ? total : isExtended ? [count, total] : count;
    await make(onHold('release', 'release', key, credits));
    // The release has freed the key, so this is a new hold.
    if (isRepeated) await make(reserve);
  }
}
