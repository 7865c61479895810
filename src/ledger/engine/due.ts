import { SYSTEM } from '../origin';
import { turn } from '../rules/allowances/turn';
import { expiryOf, newsOfGrant } from '../rules/credits/expiry';
import { lapse } from '../rules/holds/hold';
import type { Change, Needs } from '../rules/rule';
import type { Hold } from '../wallet';
import { asOneWrite, carryOut, type Circumstances } from './carry-out';
import type { Draft } from './draft';

/** What must be loaded before `applyDue`. */
export function needsOfDue(wallet: Draft, nowMs: number): Needs {
  const capsOver = wallet.terms.capCount ? wallet.holds.values() : undefined;
  return { dueByMs: nowMs, allowances: true, capsOver };
}

/**
 * Lets what is due take effect, each thing at its own time, so that the history is the same
 * whenever this runs. Where what is loaded ends, or after `maxMoments`, the wallet is left behind.
 */
export function applyDue(wallet: Draft, circumstances: Circumstances, maxMoments: number): void {
  const { nowMs } = circumstances;
  const holds = wallet.holds
    .values()
    .filter(({ status }) => status === 'open')
    .sort((left, right) => right.expiresAtMs - left.expiresAtMs || right.sequence - left.sequence);
  const isKnown = () => wallet.grants.covers(1n) && (holds.length > 0 || !wallet.hasUnloadedHolds);
  wallet.isChanged = true;

  for (let moments = 0; moments < maxMoments && isKnown(); moments += 1) {
    const timeMs = Math.min(
      wallet.grants.first?.expiresAtMs ?? Infinity,
      holds.at(-1)?.expiresAtMs ?? Infinity,
      ...wallet.allowances().map(({ dueAtMs }) => dueAtMs),
    );
    if (timeMs > nowMs) {
      wallet.nextDueMs = timeMs;
      return;
    }
    const occasion = { origin: SYSTEM, timeMs };
    asOneWrite(wallet, occasion, circumstances, () => {
      for (let change; isKnown() && (change = nextChange(wallet, holds, timeMs, nowMs));) {
        carryOut(wallet, change, occasion);
        if (change.allowance?.allowance?.paidMicros) wallet.renewalCount += 1;
      }
    });
  }
  wallet.isBehind = true;
}

/** Of what is due at one moment, grants end first, then allowances turn, then holds lapse. */
function nextChange(
  wallet: Draft,
  holds: Hold[],
  timeMs: number,
  nowMs: number,
): Change | undefined {
  const { first } = wallet.grants;
  const grant = first && first.expiresAtMs <= timeMs ? first : undefined;
  const allowance = wallet
    .allowances()
    .find(({ dueAtMs, grantSequence }) =>
      grant ? grantSequence === grant.grantSequence : dueAtMs <= timeMs,
    );
  if (allowance) return turn(wallet, allowance, grant, { timeMs, nowMs });
  if (grant) {
    return { postings: [expiryOf(grant)], news: [newsOfGrant('grant.expired', grant)] };
  }
  const hold = (holds.at(-1)?.expiresAtMs ?? Infinity) <= timeMs ? holds.pop() : undefined;
  return hold && lapse(wallet, hold);
}
