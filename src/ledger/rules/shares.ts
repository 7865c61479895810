import { largest, smallest } from '../../common/amounts';
import type { Share } from '../wallet';

/**
 * Lays the shares end to end, followed by credits that never expire, and returns the parts of
 * shares that lie between two points. From 0, that is "spend the soonest to expire first".
 */
export function sliceShares(shares: Iterable<Share>, fromMicros: bigint, toMicros: bigint) {
  const slice: Share[] = [];
  let startMicros = 0n;
  for (const share of shares) {
    if (startMicros >= toMicros) break;
    const endMicros = startMicros + share.micros;
    const micros = smallest(endMicros, toMicros) - largest(startMicros, fromMicros);
    if (micros > 0n) slice.push(withMicros(share, micros));
    startMicros = endMicros;
  }
  return slice;
}

/** One share for each grant, in the order of spending. */
export function mergeShares(...lists: (readonly Share[])[]): Share[] {
  const merged: Share[] = [];
  for (const share of lists.flat().sort(inSpendingOrder)) {
    const last = merged.at(-1);
    if (last?.grantSequence !== share.grantSequence) merged.push(share);
    else merged[merged.length - 1] = withMicros(last, last.micros + share.micros);
  }
  return merged;
}

export function sumOfShares(shares: readonly Share[]): bigint {
  return shares.reduce((sum, { micros }) => sum + micros, 0n);
}

export function withMicros({ grantSequence, expiresAtMs }: Share, micros: bigint): Share {
  return { grantSequence, expiresAtMs, micros };
}

export function inSpendingOrder(left: Share, right: Share): number {
  return left.expiresAtMs - right.expiresAtMs || left.grantSequence - right.grantSequence;
}
