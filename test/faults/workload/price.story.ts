import { toCredits } from '../../model/reference/answers';
import { cost } from '../../model/reference/prices';
import { MODEL_FEATURE, MODEL_RATES } from '../rig/fleet';
import type { Stage } from './stories';

/** Up to a few credits' worth, on either side of the tier. */
const usageOf = ({ random }: Stage) => ({
  input: random.between(1, 400_000),
  output: random.between(0, 20_000),
});

const priceOf = (rate, usage) => toCredits(cost(rate, { count: 1, usage }));

/** A call to a model whose price keeps changing. A hold is captured at the price that it met. */
export async function modelCall(stage: Stage) {
  const { random, writer, pickUser, newKey, make } = stage;
  const [userId, key, usage, used] = [pickUser(), newKey(), usageOf(stage), usageOf(stage)];
  const fields = { feature: MODEL_FEATURE, usage, member: random.pick(['ann', 'bob']) };
  const prices = MODEL_RATES.map((rate) => priceOf(rate, usage));
  if (random.chance(0.5)) {
    await make(writer.asProduct('deduct', 'deduct', userId, key, prices, fields));
    return;
  }

  const hold = await make(writer.asProduct('hold', 'holds', userId, key, prices, fields));
  if (!hold) return;
  if (random.chance(0.2)) await repricing(stage);
  const owed = priceOf(MODEL_RATES[prices.indexOf(hold.held)], used);
  const path = `holds/${hold.holdId}/capture`;
  await make(writer.asProduct('capture', path, userId, newKey(), owed, { usage: used }));
}

function repricing({ random, writer }: Stage) {
  return writer.set('staff', 'PUT', `/admin/api/rates/${MODEL_FEATURE}`, random.pick(MODEL_RATES));
}
