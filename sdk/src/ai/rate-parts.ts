import type { WalletClient } from '../client';

const KEEP_MS = 60_000;
const MAX_FEATURES = 1000;

interface Lookup {
  parts: Promise<string[] | undefined>;
  askedAtMs: number;
}

// By client, since a middleware is often made anew for each request.
const lookups = new WeakMap<WalletClient, Map<string, Lookup>>();

/** The parts that a feature's rate has, if the wallet can say. */
export function partsOf(wallet: WalletClient, feature: string): Lookup['parts'] {
  const known = lookups.get(wallet) ?? new Map<string, Lookup>();
  lookups.set(wallet, known);
  const last = known.get(feature);
  if (last && performance.now() - last.askedAtMs < KEEP_MS) return last.parts;

  const parts = wallet.getRates({ prefix: feature }).then((rates) => {
    const prices = rates.find((rate) => rate.feature === feature)?.parts;
    if (!prices) known.delete(feature);
    return prices ? Object.keys(prices) : last?.parts;
  });
  if (known.size >= MAX_FEATURES) known.clear();
  known.set(feature, { parts, askedAtMs: performance.now() });
  return parts;
}
