const HOUR_MS = 3_600_000;

/** Zones whose offset never changes, so that no calendar library is needed. */
const OFFSET_HOURS = { UTC: 0, 'Asia/Dhaka': 6, 'Asia/Kathmandu': 5.75 };

/** A Monday that is the 1st. */
const USUAL_START_MS = Date.UTC(2024, 0, 1);

function shifted(timeMs: number, period: string, periods: number) {
  if (period !== 'month') return timeMs + periods * { day: 24, week: 168 }[period] * HOUR_MS;
  const time = new Date(timeMs);
  const [year, month] = [time.getUTCFullYear(), time.getUTCMonth() + periods];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return time.setUTCFullYear(year, month, Math.min(time.getUTCDate(), lastDay));
}

/** The period of a cap or an allowance in which a time lies, found by counting through them. */
export function periodAt({ period, time_zone = 'UTC', starts_at }, timeMs: number) {
  const offsetMs = OFFSET_HOURS[time_zone] * HOUR_MS;
  const firstMs = starts_at ? Date.parse(starts_at) + offsetMs : USUAL_START_MS;
  const startOf = (index) => shifted(firstMs, period, index) - offsetMs;
  let index = 0;
  while (startOf(index) > timeMs) index -= 1;
  while (startOf(index + 1) <= timeMs) index += 1;
  return { startMs: startOf(index), endMs: startOf(index + 1) };
}
