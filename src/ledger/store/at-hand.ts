import type { PeriodUnit } from '../../common/periods';
import type { Draft } from '../engine/draft';
import { type Cap, totalKey } from '../terms';
import { inMs, readPeriods, type StoredPeriod, storePeriods } from './rows';

// What a wallet's row keeps of its other tables, so that a usual plan (an allowance and a few
// caps) costs a charge no further read. It is read under the lock, and written with the balance.

export const MAX_CAPS_AT_HAND = 8;

/** A larger row would be compressed at every write. */
const MAX_CAPS_BYTES = 1600;

type StoredCap = [
  periods: StoredPeriod[],
  name: string,
  owner: string | null,
  limitMicros: number,
  period: PeriodUnit,
  timeZone: string,
  startsAtMs: number | null,
  product: string | null,
  features: string[] | null,
  member: string,
];

export interface AtHand {
  /** The only live grant, which therefore holds all the credits that expire. */
  grant?: [sequence: number, expiresAtMs: number];
  /** All of the wallet's caps. The periods are its total for no particular member. */
  caps?: StoredCap[];
}

export function readAtHand(wallet: Draft, { grant, caps }: AtHand, nowMs: number): void {
  // When it ends, the grant itself is read, which checks the copy.
  if (grant && grant[1] > nowMs) {
    const only = { grantSequence: grant[0], expiresAtMs: grant[1], micros: wallet.expiringMicros };
    wallet.grants.load([only], true);
  }
  if (!caps) return;
  wallet.hasAllCaps = true;
  for (const stored of caps) {
    const [periods, name] = stored;
    wallet.caps.load(name, readCap(stored));
    wallet.capTotals.load(totalKey(name, ''), { name, member: '', periods: readPeriods(periods) });
  }
}

/** The column's next value. Caps that cannot stay in it hand their totals back to their table. */
export function writeAtHand(wallet: Draft): string | null {
  if (wallet.expiringMicros === 0n && !wallet.hasAllCaps) return null;
  // The row is about to be copied for the alias, which takes over no cap.
  if (wallet.terms.erasingAs) return null;
  const { first } = wallet.grants;
  const isOnly = first?.micros === wallet.expiringMicros;
  const grant = isOnly ? [first.grantSequence, first.expiresAtMs] : undefined;

  if (wallet.hasAllCaps) {
    const caps = wallet.knownCaps().map((cap) => storeCap(wallet, cap));
    const json = JSON.stringify({ grant, caps });
    const isRecounted = wallet.recounts.values().length > 0;
    if (!isRecounted && json.length <= MAX_CAPS_BYTES) return json;
    wallet.hasAllCaps = false;
    for (const { name } of wallet.knownCaps()) {
      wallet.capTotals.put(totalKey(name, ''), wallet.capTotal(name, ''));
    }
  }
  return grant ? JSON.stringify({ grant }) : null;
}

const readCap = (stored: StoredCap): Cap => ({
  name: stored[1],
  owner: stored[2] ?? undefined,
  limitMicros: BigInt(stored[3]),
  period: stored[4],
  timeZone: stored[5],
  startsAtMs: stored[6] ?? undefined,
  product: stored[7] ?? undefined,
  features: stored[8] ?? undefined,
  member: stored[9] || undefined,
});

const storeCap = (wallet: Draft, cap: Cap) => [
  storePeriods(wallet.capTotal(cap.name, '').periods),
  cap.name,
  cap.owner,
  Number(cap.limitMicros),
  cap.period,
  cap.timeZone,
  cap.startsAtMs,
  cap.product,
  cap.features,
  cap.member ?? '',
];

/** SQL for the caps that wallets have at hand. */
export const CAPS_AT_HAND = `(
  SELECT user_id, stored ->> 1 AS name, stored -> 0 AS periods, stored::jsonb - 0 AS terms
  FROM wallets, json_array_elements(at_hand -> 'caps') AS stored)`;

/** For `verify`. */
export const AT_HAND_CHECKS = [
  `SELECT user_id, format('its row names grant %s as the only one, but that is not so', at_hand -> 'grant' ->> 0)
   FROM wallets LEFT JOIN (
     SELECT user_id, jsonb_agg(jsonb_build_array(sequence, ${inMs('expires_at')})) AS live
     FROM grants GROUP BY user_id HAVING count(*) = 1) granted USING (user_id)
   WHERE at_hand -> 'grant' IS NOT NULL AND (at_hand -> 'grant')::jsonb IS DISTINCT FROM live -> 0`,

  `SELECT user_id, format('its row has a wrong copy of cap %s', name)
   FROM ${CAPS_AT_HAND} copy FULL JOIN (
     SELECT user_id, name, jsonb_build_array(name, owner, limit_micros, period, time_zone,
       ${inMs('starts_at')}, product, features, member) AS original
     FROM caps JOIN wallets USING (user_id) WHERE at_hand -> 'caps' IS NOT NULL
   ) cap USING (user_id, name)
   WHERE terms IS DISTINCT FROM original`,
];
