import { ApiProperty } from '@nestjs/swagger';
import { largest, toCredits } from '../../common/amounts';
import { PERIOD_UNITS, type PeriodUnit, type Schedule } from '../../common/periods';
import { formatTime } from '../../common/times';
import type { AllowanceState, CapState } from '../../ledger/terms';

class ScheduledBody {
  /** @example 'monthly' */
  name!: string;

  @ApiProperty({ enum: PERIOD_UNITS, example: 'month' })
  period!: PeriodUnit;

  /** @example 'Europe/Berlin' */
  time_zone!: string;

  starts_at!: string | null;
}

export class CapBody extends ScheduledBody {
  /** @example 100 */
  credits!: number;

  /**
   * This period's charges and open holds, less its refunds. A capture can take it past `credits`.
   * @example 12.5
   */
  spent!: number;

  /** @example 87.5 */
  remaining!: number;

  /** @example '2030-01-31T23:00:00.000Z' */
  resets_at!: string;

  product!: string | null;

  features!: string[] | null;

  member!: string | null;

  /** The product that may change it. Null if staff or `WALLET_SERVICE_KEY` set it. */
  owner!: string | null;
}

export class CapList {
  items!: CapBody[];
}

export class AllowanceBody extends ScheduledBody {
  /** @example 20 */
  credits!: number;

  /** @example 10 */
  rollover_credits!: number;

  ends_at!: string | null;

  /**
   * What this period has brought, apart from what rolled over.
   * @example 20
   */
  paid!: number;

  /**
   * What is left to spend, with what rolled over.
   * @example 7.5
   */
  remaining!: number;

  /**
   * When this period's credits end. Null before the first period.
   * @example '2030-01-31T23:00:00.000Z'
   */
  expires_at!: string | null;

  /**
   * When the next credits come. Null if none will.
   * @example '2030-01-31T23:00:00.000Z'
   */
  resets_at!: string | null;

  /** The product that may change it. Null if staff made it. */
  owner!: string | null;
}

export class AllowanceList {
  items!: AllowanceBody[];
}

export class LimitDeleted {
  /** @example 'monthly' */
  name!: string;

  @ApiProperty({ enum: [true] })
  deleted!: boolean;
}

const timeOrNull = (timeMs?: number) => (timeMs === undefined ? null : formatTime(timeMs));

function toScheduled({ name, period, timeZone, startsAtMs }: Schedule & { name: string }) {
  return { name, period, time_zone: timeZone, starts_at: timeOrNull(startsAtMs) };
}

export function toCapBody(cap: CapState): CapBody {
  return {
    ...toScheduled(cap),
    credits: toCredits(cap.limitMicros),
    spent: toCredits(cap.spentMicros),
    remaining: toCredits(largest(cap.limitMicros - cap.spentMicros, 0n)),
    resets_at: formatTime(cap.resetsAtMs),
    product: cap.product ?? null,
    features: cap.features ? [...cap.features] : null,
    member: cap.member ?? null,
    owner: cap.owner ?? null,
  };
}

export function toAllowanceBody(allowance: AllowanceState): AllowanceBody {
  const { dueAtMs, startsAtMs = 0, endsAtMs = Infinity, paidMicros } = allowance;
  const nextMs = Math.max(dueAtMs, startsAtMs);
  return {
    ...toScheduled(allowance),
    credits: toCredits(allowance.amountMicros),
    rollover_credits: toCredits(allowance.rolloverMicros),
    ends_at: timeOrNull(allowance.endsAtMs),
    paid: toCredits(paidMicros),
    remaining: toCredits(allowance.leftMicros),
    expires_at: paidMicros > 0n ? formatTime(dueAtMs) : null,
    resets_at: nextMs < endsAtMs ? formatTime(nextMs) : null,
    owner: allowance.product ?? null,
  };
}
