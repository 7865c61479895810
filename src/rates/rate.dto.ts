import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { formatDecimal } from '../common/amounts';
import type { PartPrices } from '../common/prices';
import { formatTime } from '../common/times';
import { type Rate, type ScheduledChange, scheduledRate, type Timeline } from './timeline';

export const PART_PRICES = {
  description: 'What one unit of each part costs.',
  type: Object,
  additionalProperties: { type: 'number' },
} as ApiPropertyOptions;

export class TierBody {
  /**
   * The tier prices the whole charge once the counts in `of` add up to more than this.
   * @example 200000
   */
  above!: number;

  /** @example ['input', 'cache_read'] */
  of!: string[];

  @ApiProperty(PART_PRICES)
  parts!: Record<string, number>;
}

export class RateBody {
  /** @example 'blog.article.generate' */
  feature!: string;

  /** @example 'Generate an article' */
  label!: string;

  /**
   * What one unit costs, on top of any parts.
   * @example 1
   */
  credits!: number;

  /** @example 'article' */
  unit!: string;

  @ApiProperty({ ...PART_PRICES, required: false } as ApiPropertyOptions)
  parts?: Record<string, number>;

  /** Lowest first. */
  tiers?: TierBody[];

  /** Only on a rate that is not yet in force. */
  @ApiProperty({ format: 'date-time', required: false })
  effective_at?: string;
}

export class RateList {
  rates!: RateBody[];
}

/** Exact, since a price has at most 15 significant digits. */
const toNumber = (picos: bigint) => Number(formatDecimal({ units: picos, scale: 12 }));

const toNumbers = (parts: PartPrices) =>
  Object.fromEntries([...parts].map(([name, picos]) => [name, toNumber(picos)]));

export function toRateBody({ feature, label, unit, price }: Rate): RateBody {
  return {
    feature,
    label,
    credits: toNumber(price.unitPicos),
    unit,
    parts: price.parts && toNumbers(price.parts),
    tiers: price.tiers?.map(({ above, of, parts }) => ({
      above,
      of: [...of],
      parts: toNumbers(parts),
    })),
  };
}

export function toScheduledBody(timeline: Timeline, change: ScheduledChange): RateBody {
  const rate = scheduledRate(timeline, change);
  return { ...toRateBody(rate), effective_at: formatTime(change.effectiveAtMs) };
}
