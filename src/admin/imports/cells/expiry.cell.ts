import { parseTime } from '../../../common/times';
import { CellFault } from '../faults';
import { isNull } from './null.cell';

export type DateOrder = 'day_first' | 'month_first';

/** What a file leaves open about its times. */
export interface TimeConventions {
  readonly order?: DateOrder;
  readonly utcOffset?: string;
  /** Whether a day without a time means its end, and not its start. */
  readonly isEndOfDay?: boolean;
}

const NEVER = /^(never|none|\+?infinity)?$/i;

const DAY_MS = 86_400_000;

/** Many systems write 9999-12-31 for a far day, whose end the ledger could not hold. */
const LATEST_MS = Date.UTC(10_000, 0) - 1;

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const TIME_OF_DAY =
  /(?:T|,?\s{1,3})(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)?\s?([AP]M)?\s?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const NAMED_MONTHS = [
  /^(?<day>\d\d?)\.?[- ](?<month>[a-z]{3,})\.?,?[- ](?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-z]{3,})\.? (?<day>\d\d?),? (?<year>\d{4})$/i,
];

const twoDigits = (number: number | string) => String(number).padStart(2, '0');

/** The order that the cell proves: one of its first two numbers is too large for a month. */
export function dateOrderShownBy(cell: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(cell.replace(TIME_OF_DAY, '')) ?? [];
  if (Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? 'day_first' : 'month_first';
}

export const meansNever = (cell: string): boolean => NEVER.test(cell) || isNull(cell);

/** Milliseconds since the epoch, or `undefined` for never. */
export function readExpiry(cell: string, { order, utcOffset, isEndOfDay }: TimeConventions) {
  if (meansNever(cell)) return undefined;
  const time = TIME_OF_DAY.exec(cell);
  const day = readDay(cell.slice(0, time?.index), order).map(twoDigits).join('-');
  const { clock, offset } = readTimeOfDay(time ?? []);
  // Spreadsheets add midnight to a bare day. Any other time depends on where it was written.
  const isBare = offset === undefined && !/[1-9]/.test(clock);
  if (!isBare && (offset ?? utcOffset) === undefined) {
    throw new CellFault('is ambiguous: it has no time zone; add one, or set utc_offset');
  }
  const timeMs = parseTime(`${day}T${clock}${offset ?? utcOffset ?? 'Z'}`);
  if (timeMs === undefined) throw new CellFault('is not a day and time that exist');
  return isBare && isEndOfDay ? Math.min(timeMs + DAY_MS, LATEST_MS) : timeMs;
}

/** The latest time that the cell could mean, or `undefined` if it is no date however it is read. */
export function latestReadingMs(cell: string): number | undefined {
  // Most cells are no dates, and a fault for each would be slow.
  if (!/^\w{1,9}[-/. ]{1,2}\w{1,9}[-/., ]{1,3}\d/.test(cell)) return undefined;
  const withCentury = cell.replace(
    /^(\d\d?([-/.])\d\d?\2)(\d\d)\b/,
    (_, day, __, year) => `${day}20${year}`,
  );
  const readingsMs = (['day_first', 'month_first'] as const).flatMap((order) => {
    try {
      return readExpiry(withCentury, { order, utcOffset: 'Z' }) ?? [];
    } catch (error) {
      if (error instanceof CellFault) return [];
      throw error;
    }
  });
  return readingsMs.length > 0 ? Math.max(...readingsMs) : undefined;
}

function readDay(text: string, order: DateOrder | undefined): (string | number)[] {
  const [, year, , month = '', day = ''] = YEAR_FIRST.exec(text) ?? [];
  if (year) return [year, month, day];

  const [, first = '', , second = '', lastYear] = YEAR_LAST.exec(text) ?? [];
  if (lastYear) {
    if (!order && Number(first) !== Number(second) && Number(first) <= 12) {
      throw new CellFault('is ambiguous: day or month could be first; set date_order');
    }
    return order === 'month_first' ? [lastYear, first, second] : [lastYear, second, first];
  }

  const named = NAMED_MONTHS.map((form) => form.exec(text)?.groups).find(Boolean);
  const index = MONTHS.findIndex((name) => name.startsWith(named?.month?.toLowerCase() ?? '?'));
  if (named?.year && named.day && index >= 0) {
    return [named.year.padStart(4, '20'), index + 1, named.day];
  }
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    throw new CellFault(
      "is not a date, but may be a spreadsheet's count of days; format the column as dates",
    );
  }
  const isShort = /^\d\d?([-/.])\d\d?\1\d\d$/.test(text);
  const fault = isShort ? 'is ambiguous: its year has two digits' : 'is not a date';
  throw new CellFault(`${fault}; write it as 2030-01-31 or 2030-01-31T12:00:00Z`);
}

function readTimeOfDay(parts: readonly (string | undefined)[]) {
  const [, hour = '0', minute = '00', second = '00', fraction = '', half, zone] = parts;
  const isOnClock = half !== undefined && Number(hour) <= 12;
  const hours = isOnClock ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const clock = `${twoDigits(hours)}:${minute}:${second}${fraction}`;
  if (!zone) return { clock, offset: undefined };
  const offset = `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  return { clock, offset: /^[+-]/.test(zone) ? offset : 'Z' };
}
