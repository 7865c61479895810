import { SYSTEM } from '../origin';
import { giveBack } from '../rules/holds/hold';
import type { Draft } from './draft';

/**
 * Lets what is due by `nowMs` take effect, each thing at its own time, so that the history is the
 * same whenever this runs. It stops where what is loaded does, and the wallet is then behind.
 */
export function applyDue(wallet: Draft, nowMs: number): void {
  const holds = wallet.holds
    .values()
    .filter(({ status }) => status === 'open')
    .sort((left, right) => right.expiresAtMs - left.expiresAtMs || right.sequence - left.sequence);
  wallet.isChanged = true;

  for (;;) {
    const grant = wallet.grants.first;
    const hold = holds.at(-1);
    const timeMs = Math.min(grant?.expiresAtMs ?? Infinity, hold?.expiresAtMs ?? Infinity);
    if (!wallet.grants.covers(1n) || (!hold && wallet.hasUnloadedHolds)) {
      wallet.isBehind = true;
      return;
    }
    if (timeMs > nowMs) {
      wallet.nextDueMs = timeMs;
      return;
    }
    const occasion = { origin: SYSTEM, timeMs };
    if (grant?.expiresAtMs === timeMs) {
      wallet.expire(grant, occasion);
    } else if (hold) {
      holds.pop();
      wallet.apply({ postings: [giveBack(hold)] }, occasion);
      wallet.putHold({ ...hold, status: 'expired' });
    }
  }
}
