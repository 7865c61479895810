import type { Stage } from './stories';
import { toMicros } from './writer';

const CREDITS = 5;

/** An import takes no key, so its reason stands in for one. */
export const OPENING = 'Opening balance';

/** A file of opening balances: for a new wallet, and for some that other files list as well. */
export async function openingBalances({ random, writer, pickUser, newKey }: Stage) {
  const userIds = [`moved_${newKey()}`, ...Array.from({ length: random.between(1, 10) }, pickUser)];
  const rows = userIds.map((userId) => `${userId},${CREDITS},${OPENING}\n`);
  const request = writer.staffRequest(
    'imports/balances?paid=true',
    `user_id,credits,reason\n${rows.join('')}`,
  );
  request.headers = { ...request.headers, 'content-type': 'text/csv' };

  await writer.ask('import', request, { twice: random.chance(0.3) });
  const opening = { type: 'grant', key: OPENING, accepted: true, amount_micros: toMicros(CREDITS) };
  for (const user_id of new Set(userIds)) writer.promise({ user_id, ...opening });
}
