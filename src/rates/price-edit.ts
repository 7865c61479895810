import type { PartPrices, Price, Tier } from '../common/prices';
import { invalidField } from '../http/api-error';

export interface PriceEdit {
  readonly unitPicos?: bigint;
  /** `null` makes the rate flat. */
  readonly parts?: PartPrices | null;
  readonly tiers?: readonly Tier[] | null;
}

/**
 * An edit that mentions `parts` states the whole price. One that does not may come from a program
 * that knows nothing of them, and so changes only what it names.
 */
export function editPrice(before: Price | undefined, edit: PriceEdit): Price {
  const kept = edit.parts === undefined && before?.parts ? before : undefined;
  const parts = edit.parts ?? kept?.parts;
  const unitPicos = edit.unitPicos ?? kept?.unitPicos ?? (parts && 0n);
  if (unitPicos === undefined)
    throw invalidField('credits', 'is required for a rate without parts');
  const tiers = edit.tiers === undefined ? kept?.tiers : edit.tiers;
  if (!tiers?.length) return { unitPicos, parts };
  if (!parts) throw invalidField('tiers', 'can be used only with parts');
  return {
    unitPicos,
    parts,
    tiers: tiers
      .map((tier, index) => fitTier(tier, parts, `tiers.${index}`))
      .sort((one, other) => one.above - other.above),
  };
}

/** Checks the tier against the rate's parts, and puts its own in their order. */
function fitTier({ above, of, parts }: Tier, rateParts: PartPrices, path: string): Tier {
  const uncounted = of.find((name) => !rateParts.has(name));
  if (uncounted)
    throw invalidField(`${path}.of`, `names ${uncounted}, which is no part of the rate`);
  const extra = [...parts.keys()].find((name) => !rateParts.has(name));
  if (extra) throw invalidField(`${path}.parts.${extra}`, 'is not a part of the rate');
  const prices = [...rateParts.keys()].map((name): [string, bigint] => {
    const picos = parts.get(name);
    if (picos !== undefined) return [name, picos];
    throw invalidField(`${path}.parts.${name}`, 'is required: a tier names every part');
  });
  return { above, of, parts: new Map(prices) };
}
