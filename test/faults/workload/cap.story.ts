import { inParallel } from '../../support';
import { CAPPED_FEATURE, FEATURE } from '../rig/fleet';
import type { Stage } from './stories';
import { toMicros } from './writer';

const CAPPED_WALLETS = 2;
const CREDITS = 4;
const WRITES_FOR_EACH_MEMBER = 1000;

/** No run lasts until the period ends. */
const CAP = {
  credits: CREDITS,
  period: 'year',
  starts_at: new Date().toISOString(),
  features: [CAPPED_FEATURE],
  member: '*',
};

/** Spending under a cap for each member. New members keep coming, so there is room to race for. */
export async function cappedWork({ random, writer, newKey, make }: Stage) {
  const userId = `usr_${random.between(1, CAPPED_WALLETS)}`;
  const member = `member_${Math.floor(writer.writeCount() / WRITES_FOR_EACH_MEMBER)}`;
  const spend = (kind, path) => {
    const count = random.credits(1);
    const fields = { feature: CAPPED_FEATURE, count, member };
    return writer.asProduct(kind, path, userId, newKey(), count, fields);
  };

  await writer.set('product', 'PUT', '/io/wallet/caps/members', { user_id: userId, ...CAP });
  writer.promise({ user_id: userId, type: 'cap', key: member, amount_micros: toMicros(CREDITS) });
  const reserve = spend('hold', 'holds');
  const [hold] = await Promise.all([
    make(reserve),
    make(spend('deduct', 'deduct')),
    writer.makeBatch([spend('deduct', 'deduct'), spend('deduct', 'deduct')]),
  ]);
  if (!hold) return;
  const path = `holds/${hold.holdId}/capture`;
  await make(writer.asProduct('capture', path, userId, newKey(), reserve.credits));
}

/** A cap for one member of a busy wallet, which is lowered, raced for, and deleted. */
export async function passingCap({ writer, pickUser, newKey, make }: Stage) {
  const [userId, member] = [pickUser(), `guest-${newKey()}`];
  const path = `/io/wallet/caps/${member}`;
  const cap = { ...CAP, user_id: userId, features: [FEATURE], member };
  const work = { feature: FEATURE, member, count: 0.6 };
  const spend = (kind, path, fields?) =>
    make(writer.asProduct(kind, path, userId, newKey(), work.count, { ...work, ...fields }));

  await writer.set('product', 'PUT', path, cap);
  await writer.set('product', 'PUT', path, { ...cap, credits: 1 }, true);
  writer.promise({ user_id: userId, type: 'cap', key: member, amount_micros: toMicros(1) });
  await inParallel(2, () => spend('deduct', 'deduct'));
  await writer.set('product', 'DELETE', `${path}?user_id=${userId}`, undefined, true);
  await spend('uncapped hold', 'holds', { ttl_seconds: 1 });
}
