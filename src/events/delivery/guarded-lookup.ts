import type { LookupAddress } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { LRUCache } from 'lru-cache';
import { Lane } from '../../database/lane';

const SLOW_MS = 1000;

export class ForbiddenAddressError extends Error {
  constructor(address: string) {
    super(`${address} is not a public address, and not in WALLET_ENDPOINT_NETWORKS`);
  }
}

/**
 * A socket's `lookup` that gives only permitted addresses. The socket connects to the very ones
 * that were judged, so a name that changes its answer gains nothing.
 *
 * Node runs only two lookups at once, the database's among them, and cannot cancel one. So a name
 * is looked up once for all that wait, and names that have been slow share a single turn.
 */
export function guardedLookup(
  permits: (address: string) => boolean,
  resolve: (host: string) => Promise<LookupAddress[]>,
): LookupFunction {
  const underWay = new Map<string, Promise<LookupAddress[]>>();
  const slowHosts = new LRUCache<string, true>({ max: 100 });
  const slowLane = new Lane({ width: 1, maxWaiting: 100 });

  async function timed(host: string) {
    const startMs = performance.now();
    try {
      return await resolve(host);
    } finally {
      if (performance.now() - startMs > SLOW_MS) slowHosts.set(host, true);
      else slowHosts.delete(host);
    }
  }

  function shared(host: string) {
    let found = underWay.get(host);
    if (!found) {
      found = slowHosts.has(host) ? slowLane.run(() => timed(host)) : timed(host);
      underWay.set(host, (found = found.finally(() => underWay.delete(host))));
    }
    return found;
  }

  return (host, { all }, done) => {
    shared(host).then(
      (found) => {
        const permitted = found.filter(({ address }) => permits(address));
        const [first] = permitted;
        if (!first) done(new ForbiddenAddressError(found[0]?.address ?? host), []);
        else if (all) done(null, permitted);
        else done(null, first.address, first.family);
      },
      (error: Error) => done(error, []),
    );
  };
}
