import { ApiProperty } from '@nestjs/swagger';
import type { AuditRecord } from '../../audit/audit-record.entity';
import { RATE_ACTIONS } from '../../rates/rate-editor.service';
import { PART_PRICES, RateBody, TierBody, toRateBody, toScheduledBody } from '../../rates/rate.dto';
import { type Timeline, versionOf } from '../../rates/timeline';

export class RateDetail {
  feature!: string;

  /** Null until the first scheduled change of a new feature. */
  current!: RateBody | null;

  /** Soonest first. */
  scheduled!: RateBody[];

  /** Whether an import set the rate, and may change it. A person's edit ends that. */
  imported!: boolean;

  /** Send it with an edit, which is then refused if somebody else came first. */
  version!: string;
}

export class RateDetailPage {
  items!: RateDetail[];

  /** How many rates match, on all pages. */
  total!: number;

  nextCursor!: string | null;
}

export class SampleCost {
  /** @example 0.75 */
  credits!: number;
}

export class RateDeleted {
  feature!: string;

  @ApiProperty({ enum: [true] })
  deleted!: boolean;
}

export class RateChangesCancelled {
  feature!: string;

  /** How many scheduled changes were cancelled. */
  cancelled!: number;
}

export class RateChange {
  feature!: string;

  @ApiProperty({ enum: RATE_ACTIONS })
  action!: string;

  /** Null, like `label` and `unit`, where the rate was deleted. */
  credits!: number | null;

  @ApiProperty({ ...PART_PRICES, nullable: true })
  parts!: Record<string, number> | null;

  tiers!: TierBody[] | null;

  label!: string | null;

  unit!: string | null;

  /** For a change that was scheduled or cancelled, which the fields above then describe. */
  @ApiProperty({ format: 'date-time' })
  effective_at!: string | null;

  /** Null where there was no rate before. */
  previous_credits!: number | null;

  /** The whole rate before. */
  previous!: RateBody | null;

  actor!: string;

  actor_name!: string | null;

  reason!: string | null;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class RateChangePage {
  items!: RateChange[];

  nextCursor!: string | null;
}

export function toRateDetail(timeline: Timeline): RateDetail {
  const { feature, current, scheduled } = timeline;
  return {
    feature,
    current: current ? toRateBody(current) : null,
    scheduled: scheduled.map((change) => toScheduledBody(timeline, change)),
    imported: current?.isImported ?? false,
    version: versionOf(timeline),
  };
}

export function toRateChange(record: AuditRecord): RateChange {
  const states =
    record.action === 'rate.cancel' ? [null, record.before] : [record.before, record.after];
  const [before, after] = states as (RateBody | null)[];
  return {
    feature: record.subject ?? '',
    action: record.action,
    credits: after?.credits ?? null,
    parts: after?.parts ?? null,
    tiers: after?.tiers ?? null,
    label: after?.label ?? null,
    unit: after?.unit ?? null,
    effective_at: after?.effective_at ?? null,
    previous_credits: before?.credits ?? null,
    previous: before ?? null,
    actor: record.actor,
    actor_name: record.actorName,
    reason: record.reason,
    created_at: record.createdAt.toISOString(),
  };
}
