import { LRUCache } from 'lru-cache';
import { DateTime, IANAZone } from 'luxon';

export const PERIOD_UNITS = ['day', 'week', 'month', 'year'] as const;
export type PeriodUnit = (typeof PERIOD_UNITS)[number];

export interface Schedule {
  readonly period: PeriodUnit;
  /** An IANA name. */
  readonly timeZone: string;
  /** Periods are counted from here, both ways. Without it they follow the calendar. */
  readonly startsAtMs?: number;
}

export interface Period {
  /** Counted from the schedule's start. */
  readonly index: number;
  readonly startMs: number;
  /** The start of the next one. */
  readonly endMs: number;
}

const DAY_MS = 86_400_000;
const TYPICAL_DAYS: Record<PeriodUnit, number> = { day: 1, week: 7, month: 30.437, year: 365.243 };

/** A Monday that starts a month and a year. */
const CALENDAR_START = DateTime.utc(2001, 1, 1);

/** Charges ask for the same period again and again, and the calendar is slow. */
const latest = new LRUCache<string, Period>({ max: 50_000 });

/** Offsets such as `+01:00` are refused: they do not follow daylight saving, as their users expect. */
export function isTimeZone(name: string): boolean {
  return /^[A-Za-z][\w+\-/]{0,63}$/.test(name) && IANAZone.isValidZone(name);
}

export function periodAt(schedule: Schedule, timeMs: number): Period {
  const name = `${schedule.period} ${schedule.timeZone} ${schedule.startsAtMs}`;
  const known = latest.get(name);
  if (known && known.startMs <= timeMs && timeMs < known.endMs) return known;
  const period = findPeriod(schedule, timeMs);
  if (!known || period.index > known.index) latest.set(name, period);
  return period;
}

function findPeriod({ period, timeZone, startsAtMs }: Schedule, timeMs: number): Period {
  // Counted on the wall clock and always from the start, so that the 31st and a skipped hour return.
  const first =
    startsAtMs === undefined
      ? CALENDAR_START
      : DateTime.fromMillis(startsAtMs, { zone: timeZone }).setZone('utc', { keepLocalTime: true });
  const startOf = (index: number) => {
    if (index === 0 && startsAtMs !== undefined) return startsAtMs;
    const local = first.plus({ [period]: index }).setZone(timeZone, { keepLocalTime: true });
    // Of an hour that comes twice, Luxon would pick by today's offset.
    return Math.min(...local.getPossibleOffsets().map((time) => time.toMillis()));
  };

  let index = Math.floor((timeMs - first.toMillis()) / (TYPICAL_DAYS[period] * DAY_MS));
  let startMs = startOf(index);
  while (startMs > timeMs) startMs = startOf(--index);
  let endMs = startOf(index + 1);
  while (endMs <= timeMs) [startMs, endMs] = [endMs, startOf(++index + 1)];
  return { index, startMs, endMs };
}
