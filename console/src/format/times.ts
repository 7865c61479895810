const DAY_MS = 86_400_000;

// Seconds matter here: they tell a double click from two purchases.
const MOMENT = new Intl.DateTimeFormat('en-US', {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
  timeZoneName: 'short',
});
const DAY = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric', timeZone: 'UTC' });

export const LOCAL_ZONE = MOMENT.resolvedOptions().timeZone;

/** In the reader's own zone, which it names. */
export const showTime = (time: string) => MOMENT.format(new Date(time));

/** Days are `YYYY-MM-DD`, in UTC, as the reports count them. */
export const showDay = (day: string) => DAY.format(new Date(day));

export const today = () => new Date().toISOString().slice(0, 10);

export const addDays = (day: string, days: number) =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

/** What a `TimeField` holds, as the API takes it. */
export const readLocalTime = (typed?: string) =>
  typed ? new Date(typed).toISOString() : undefined;
