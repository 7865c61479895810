import { largest, MAX_MICROS } from '../../common/amounts';
import { coversFeature } from '../../common/features';
import type { Reach } from '../origin';
import type { Refusal } from '../outcomes';
import type { Purpose, Wallet } from '../wallet';
import { type Change, type Decision, noSuch, refusal, refuse } from './rule';

/** Held credits count towards the limit, so that giving them back can never exceed it. */
export function withinLimit(wallet: Wallet, change: Change): Decision {
  const amountMicros = change.postings.reduce((sum, posting) => sum + posting.amountMicros, 0n);
  const balanceMicros = wallet.balanceMicros + amountMicros;
  const fits =
    balanceMicros >= -MAX_MICROS &&
    (amountMicros <= 0n || balanceMicros + wallet.heldMicros <= MAX_MICROS);
  return fits ? change : refuse(refusal('balance_limit_exceeded'));
}

/** The part of a debit that the wallet's never-expiring credits do not cover. */
export function beyondLasting(wallet: Wallet, debitMicros: bigint): bigint {
  return largest(debitMicros - (largest(wallet.balanceMicros, 0n) - wallet.expiringMicros), 0n);
}

export function isOfAnotherProduct(found: Purpose | undefined, reach: Reach | undefined): boolean {
  return reach !== undefined && found?.product !== reach.product;
}

/** Another product's hold or charge is refused exactly like one that does not exist. */
export function withinReach<Found extends Purpose>(
  found: Found | undefined,
  reach: Reach | undefined,
  thing: 'hold' | 'charge',
): { found: Found } | { refusal: Refusal } {
  if (!found || isOfAnotherProduct(found, reach)) return refuse(noSuch(thing));
  if (reach && found.feature !== undefined && !coversFeature(reach.features, found.feature)) {
    return refuse(refusal('feature_not_allowed'));
  }
  return { found };
}

/** The refusal in a look-up, if it has one. */
export function refusalIn(lookup: object | { refusal: Refusal }): Refusal | undefined {
  return 'refusal' in lookup ? lookup.refusal : undefined;
}
