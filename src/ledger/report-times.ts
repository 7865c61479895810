import { DateTime } from 'luxon';

export const DAY_MS = 86_400_000;

/** Every time zone's days begin on one. */
export const QUARTER_HOUR_MS = 900_000;

/** Counted from 1970. */
export const utcDayOf = (timeMs: number): number => Math.floor(timeMs / DAY_MS);

/** When the quarter hour began. */
export const quarterOf = (timeMs: number): number =>
  Math.floor(timeMs / QUARTER_HOUR_MS) * QUARTER_HOUR_MS;

/** When the day that is `later` days after a `YYYY-MM-DD` day begins in the zone. */
export function startOfDay(day: string, timeZone: string, later = 0): number {
  const midnight = DateTime.fromISO(day, { zone: 'utc' }).plus({ days: later });
  // Where clocks go back at one in the morning, midnight comes twice.
  const moments = midnight.setZone(timeZone, { keepLocalTime: true }).getPossibleOffsets();
  return Math.min(...moments.map((moment) => moment.toMillis()));
}

/** As `YYYY-MM-DD`. */
export const dayIn = (timeMs: number, timeZone: string): string =>
  DateTime.fromMillis(timeMs, { zone: timeZone }).toFormat('yyyy-MM-dd');

/** The first UTC day that a period touches, and the one after its last. */
export const utcDaysOf = (period: { startMs: number; endMs: number }): [number, number] => [
  utcDayOf(period.startMs),
  Math.ceil(period.endMs / DAY_MS),
];
