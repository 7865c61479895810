import { inParallel } from '../../support';
import type { Stage } from './stories';
import { toMicros } from './writer';

const WALLETS = 2;
const THRESHOLD = 5;

/** Credits and charges that race across a threshold. Each write to these wallets is one entry. */
export async function nearThreshold({ random, writer, newKey, make }: Stage) {
  const userId = `low_${random.between(1, WALLETS)}`;
  const alert = { user_id: userId, low_balance: THRESHOLD };
  await writer.set('product', 'PUT', '/io/wallet/alerts', alert);
  const amount_micros = toMicros(THRESHOLD);
  writer.promise({ user_id: userId, type: 'threshold', key: 'low', amount_micros });

  await Promise.all([
    make(writer.adjustment(userId, newKey(), THRESHOLD + 1)),
    inParallel(3, () => make(writer.charge(userId, newKey(), random.between(1, THRESHOLD + 1)))),
  ]);
}
