import { type Decimal, powerOfTen } from '../../common/amounts';
import type { PartPrices, Price } from '../../common/prices';
import { parsePrice, priceFault } from '../exact-price';
import { Unpriceable } from './listed-price';

/** Each price plus the percentage, rounded up where that needs more than 12 decimals. */
export function withMarkup({ unitPicos, parts, tiers }: Price, percent: Decimal): Price {
  const hundred = 100n * powerOfTen(percent.scale);
  const raise = (picos: bigint) => (picos * (hundred + percent.units) + hundred - 1n) / hundred;
  const raiseAll = (prices: PartPrices) =>
    new Map([...prices].map(([part, picos]) => [part, raise(picos)]));
  // Token prices are too small to outgrow the limits.
  const fault = priceFault(parsePrice(`${raise(unitPicos)}e-12`) as Decimal);
  if (fault) throw new Unpriceable(`With the markup, its price for a request ${fault}`);
  return {
    unitPicos: raise(unitPicos),
    parts: parts && raiseAll(parts),
    tiers: tiers?.map((tier) => ({ ...tier, parts: raiseAll(tier.parts) })),
  };
}
