import { Injectable } from '@nestjs/common';
import { type Author, type Deed, recordAudit } from '../audit/record-audit';
import { Database } from '../database/database';
import type { Session } from '../database/session';
import { ApiError, invalidField } from '../http/api-error';
import { editPrice, type PriceEdit } from './price-edit';
import { PriceList } from './price-list.service';
import { type RateBody, toRateBody, toScheduledBody } from './rate.dto';
import { lockTimelines, writeTimelines } from './rate.store';
import {
  emptyTimeline,
  isEmpty,
  type Rate,
  rateAfter,
  type Timeline,
  timelineAt,
  versionOf,
} from './timeline';

export const RATE_ACTIONS = ['rate.set', 'rate.delete', 'rate.schedule', 'rate.cancel'];

export const MAX_SCHEDULED_CHANGES = 20;

export interface Target {
  readonly feature: string;
  readonly reason?: string;
  /** The version that the author saw, or `null` if they saw no rate. Absent to edit any. */
  readonly seenVersion?: string | null;
}

export interface RateEdit extends PriceEdit {
  readonly label?: string;
  readonly unit?: string;
  readonly effectiveAtMs?: number;
}

interface Step<Answer> {
  readonly timeline: Timeline;
  readonly deeds: readonly Deed[];
  readonly answer: Answer;
}

export const noSuchRate = () =>
  new ApiError('not_found', { message: 'No rate is set for this feature' });

@Injectable()
export class RateEditor {
  constructor(
    private readonly database: Database,
    private readonly priceList: PriceList,
  ) {}

  set(author: Author, target: Target, edit: RateEdit): Promise<RateBody> {
    const { effectiveAtMs } = edit;
    return this.take(author, target, (timeline, nowMs) => {
      if (effectiveAtMs === undefined) return setNow(timeline, edit);
      if (effectiveAtMs > nowMs) return schedule(timeline, edit, effectiveAtMs);
      throw invalidField('effective_at', 'must be in the future; leave it out for a change now');
    });
  }

  /** Its scheduled changes go too, or the feature would come back by itself. */
  delete(author: Author, target: Target): Promise<void> {
    return this.take(author, target, (timeline) => {
      if (isEmpty(timeline)) throw noSuchRate();
      const { feature, current } = timeline;
      const deletion = current ? [{ action: 'rate.delete', before: toRateBody(current) }] : [];
      const deeds = [...cancel(timeline).deeds, ...deletion];
      return { timeline: emptyTimeline(feature), deeds, answer: undefined };
    });
  }

  /** The change for that time, or else all of them. Answers how many there were. */
  cancel(author: Author, target: Target, effectiveAtMs?: number): Promise<number> {
    return this.take(author, target, (timeline) => cancel(timeline, effectiveAtMs));
  }

  private async take<Answer>(
    author: Author,
    { feature, reason, seenVersion }: Target,
    stepFrom: (timeline: Timeline, nowMs: number) => Step<Answer>,
  ): Promise<Answer> {
    try {
      return await this.database.transaction(async (session) => {
        const { nowMs, timelineOf } = await lockTimelines(session, [feature]);
        const before = timelineOf(feature);
        const version = isEmpty(before) ? null : versionOf(before);
        if (seenVersion !== undefined && seenVersion !== version) {
          throw new ApiError('rate_changed', { param: 'version' });
        }
        const { timeline, deeds, answer } = stepFrom(before, nowMs);
        await writeTimelines(session, [timeline]);
        const records = deeds.map((deed) => ({ ...deed, subject: feature, reason }));
        await recordAudit(session, author, records);
        return answer;
      });
    } finally {
      // Also after a stale edit, whose author reads the rate again at once.
      await this.priceList.catchUp();
    }
  }
}

/** The audit record of a rate that takes effect at once. */
export function settingOf(before: Rate | undefined, after: Rate): Deed {
  return {
    action: 'rate.set',
    subject: after.feature,
    before: before && toRateBody(before),
    after: toRateBody(after),
  };
}

function setNow(timeline: Timeline, edit: RateEdit): Step<RateBody> {
  const price = editPrice(timeline.current?.price, edit);
  const current = rateAfter(timeline, { label: edit.label, unit: edit.unit, price });
  const deeds = [settingOf(timeline.current, current)];
  return { timeline: { ...timeline, current }, deeds, answer: toRateBody(current) };
}

/** It replaces a change for the same time. */
function schedule(timeline: Timeline, edit: RateEdit, effectiveAtMs: number): Step<RateBody> {
  const others = timeline.scheduled.filter((change) => change.effectiveAtMs !== effectiveAtMs);
  if (others.length >= MAX_SCHEDULED_CHANGES) {
    throw invalidField(
      'effective_at',
      `would be more than ${MAX_SCHEDULED_CHANGES} scheduled changes`,
    );
  }
  const before = timelineAt(timeline, effectiveAtMs).current;
  const price = editPrice(before?.price, edit);
  const change = { effectiveAtMs, label: edit.label, unit: edit.unit, price };
  const scheduled = [...others, change].sort(
    (one, other) => one.effectiveAtMs - other.effectiveAtMs,
  );
  const after = toScheduledBody(timeline, change);
  const deeds = [{ action: 'rate.schedule', before: before && toRateBody(before), after }];
  return { timeline: { ...timeline, scheduled }, deeds, answer: after };
}

function cancel(timeline: Timeline, effectiveAtMs?: number): Step<number> {
  const cancelled = timeline.scheduled.filter(
    (change) => effectiveAtMs === undefined || change.effectiveAtMs === effectiveAtMs,
  );
  if (effectiveAtMs !== undefined && cancelled.length === 0) {
    const message = 'No change is scheduled for that time; it may have taken effect';
    throw new ApiError('not_found', { message, param: 'effective_at' });
  }
  const scheduled = timeline.scheduled.filter((change) => !cancelled.includes(change));
  const deeds = cancelled.map((change) => ({
    action: 'rate.cancel',
    before: toScheduledBody(timeline, change),
  }));
  return { timeline: { ...timeline, scheduled }, deeds, answer: cancelled.length };
}

/** Adds the rate in the caller's transaction, unless its feature has one. */
export async function seedRate(session: Session, author: Author, rate: Rate, reason: string) {
  const timeline = (await lockTimelines(session, [rate.feature])).timelineOf(rate.feature);
  if (!isEmpty(timeline)) return;
  await writeTimelines(session, [{ ...timeline, current: rate }]);
  await recordAudit(session, author, { ...settingOf(undefined, rate), reason });
}
