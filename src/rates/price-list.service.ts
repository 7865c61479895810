import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { TableSnapshot } from '../database/table-snapshot';
import { readTimelines } from './rate.store';
import { type Rate, type Timeline, timelineAt } from './timeline';

/** Every feature's rate, from one moment until the next scheduled change. */
export class Rates {
  readonly nextChangeMs: number = Infinity;

  /** The timelines are in the order of their features. */
  constructor(readonly timelines: ReadonlyMap<string, Timeline>) {
    for (const { scheduled } of timelines.values()) {
      this.nextChangeMs = Math.min(this.nextChangeMs, scheduled[0]?.effectiveAtMs ?? Infinity);
    }
  }

  get(feature: string): Rate | undefined {
    return this.timelines.get(feature)?.current;
  }

  inForce(): Rate[] {
    return [...this.timelines.values()].flatMap(({ current }) => current ?? []);
  }

  at(timeMs: number): Rates {
    const advanced = [...this.timelines.values()].map((timeline) => timelineAt(timeline, timeMs));
    return new Rates(new Map(advanced.map((timeline) => [timeline.feature, timeline])));
  }
}

@Injectable()
export class PriceList extends TableSnapshot<Rates> {
  constructor(database: Database) {
    super(
      database,
      'rates',
      async (session, nowMs) => new Rates(await readTimelines(session, nowMs)),
      {
        nextChangeMs: (rates) => rates.nextChangeMs,
        advance: (rates, nowMs) => rates.at(nowMs),
      },
    );
  }
}
