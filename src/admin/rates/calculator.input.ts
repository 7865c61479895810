import type { Decimal } from '../../common/amounts';
import type { PartPrices, Tier, Usage } from '../../common/prices';
import { Is, IsCount, MayBeOmitted } from '../../http/input/fields';
import { usageByPart } from '../../api/parts.fields';
import { orNull, partPrices, tiers, unitPrice } from './price.fields';

/** A price as a rate states it, and a call as a charge does. */
export class CalculatorInput {
  /** @example 0.25 */
  @MayBeOmitted()
  @Is(unitPrice)
  credits?: bigint;

  @MayBeOmitted()
  @Is(orNull(partPrices))
  parts?: PartPrices | null;

  @MayBeOmitted()
  @Is(orNull(tiers))
  tiers?: Tier[] | null;

  /** @example 3 */
  @IsCount('above zero')
  count!: Decimal;

  @MayBeOmitted()
  @Is(usageByPart)
  usage?: Usage;
}
