import { setTimeout as sleep } from 'node:timers/promises';
import { inParallel } from '../../support';
import type { Stage } from './stories';
import { toMicros } from './writer';

const DAY_MS = 86_400_000;
const UNTIL_TURN_MS = 500;

/** A daily plan that is set, deleted, raised and lowered, before and after its day turns. */
export async function subscription({ random, writer, newKey, make }: Stage) {
  const [userId, credits] = [`plan_${newKey()}`, random.between(2, 9)];
  const turnMs = Date.now() + UNTIL_TURN_MS;
  const terms = {
    user_id: userId,
    period: 'day',
    starts_at: new Date(turnMs - DAY_MS).toISOString(),
  };
  const path = '/io/wallet/allowances/plan';
  const allow = (credits) => writer.set('product', 'PUT', path, { ...terms, credits }, true);

  await allow(credits - 1);
  if (random.chance(0.5)) await writer.set('product', 'DELETE', `${path}?user_id=${userId}`);
  await allow(credits - 1);
  await allow(credits);
  await allow(credits - 1);
  await allow(credits);
  await sleep(Math.max(0, turnMs + 1 - Date.now()));
  await inParallel(3, () => make(writer.charge(userId, newKey(), 0.5)));
  // Neither takes anything back from the period that is paid.
  if (random.chance(0.5)) await allow(credits - 1);
  else await writer.set('product', 'DELETE', `${path}?user_id=${userId}`);
  const key = new Date(turnMs).toISOString();
  writer.promise({ user_id: userId, type: 'allowance', key, amount_micros: toMicros(credits) });
}
