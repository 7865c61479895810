import { createHash } from 'node:crypto';
import { type Price, storePrice } from '../common/prices';

export interface Rate {
  readonly feature: string;
  readonly label: string;
  readonly unit: string;
  readonly price: Price;
  /** Set by an import, and not edited by a person since. */
  readonly isImported?: boolean;
}

/** A label or a unit that is left out is the one that the rate has by then. */
export type Change = Pick<Rate, 'price'> & Partial<Pick<Rate, 'label' | 'unit' | 'isImported'>>;

export type ScheduledChange = Change & { readonly effectiveAtMs: number };

/** What a feature costs, and what it will. */
export interface Timeline {
  readonly feature: string;
  readonly current?: Rate;
  /** Soonest first. */
  readonly scheduled: readonly ScheduledChange[];
}

export const emptyTimeline = (feature: string): Timeline => ({ feature, scheduled: [] });

export const isEmpty = ({ current, scheduled }: Timeline) => !current && scheduled.length === 0;

/** The rate that the change makes of the one in force. */
export function rateAfter({ feature, current }: Timeline, change: Change): Rate {
  return {
    feature,
    label: change.label ?? current?.label ?? feature,
    unit: change.unit ?? current?.unit ?? 'unit',
    price: change.price,
    isImported: change.isImported,
  };
}

/** The timeline once every change that is due by then has taken effect. */
export function timelineAt(timeline: Timeline, timeMs: number): Timeline {
  const [next, ...scheduled] = timeline.scheduled;
  if (!next || next.effectiveAtMs > timeMs) return timeline;
  return timelineAt({ ...timeline, current: rateAfter(timeline, next), scheduled }, timeMs);
}

/** The rate that the scheduled change will bring. */
export function scheduledRate(timeline: Timeline, change: ScheduledChange): Rate {
  return rateAfter(timelineAt(timeline, change.effectiveAtMs - 1), change);
}

/** Differs whenever anything that an editor sees of the timeline does. */
export function versionOf({ current, scheduled }: Timeline): string {
  const describe = ({ label, unit, price }: Change) => [label, unit, storePrice(price)];
  const whole = [
    current && describe(current),
    scheduled.map((change) => [change.effectiveAtMs, describe(change)]),
  ];
  return createHash('sha256').update(JSON.stringify(whole)).digest('hex').slice(0, 20);
}
