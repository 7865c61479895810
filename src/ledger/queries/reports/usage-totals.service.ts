import { Injectable } from '@nestjs/common';
import { Database } from '../../../database/database';
import { dayIn, startOfDay, utcDaysOf } from '../../report-times';
import { fromMs, inMs } from '../../store/rows';
import type { Period } from '../period';

export interface DailyUsage {
  readonly day: string;
  readonly product: string | null;
  readonly feature: string;
  /** Charged, less what has been refunded. */
  readonly netMicros: bigint;
  readonly refundedMicros: bigint;
  readonly charges: number;
}

/** `rows` has a day, a type, a product, a feature and their sums. It takes parameters from $5. */
const usageFrom = (rows: string) => `
  SELECT to_char(day, 'YYYY-MM-DD') AS date, product, feature, -sum(amount_micros) AS net_micros,
         coalesce(sum(amount_micros) FILTER (WHERE type = 'refund'), 0) AS refunded_micros,
         coalesce(sum(entry_count) FILTER (WHERE type = 'deduct'), 0) AS charges
  FROM (${rows}) sums WHERE (day, product, feature) > ($1::date, $2, $3)
  GROUP BY day, product, feature ORDER BY day, product, feature LIMIT $4`;

const READ_UTC_DAYS = usageFrom(`
  SELECT * FROM daily_totals WHERE type IN ('deduct', 'refund')
    AND day >= date '1970-01-01' + $5::int AND day < date '1970-01-01' + $6::int`);

const WITHIN = (first: string, next: string) =>
  `quarter >= ${fromMs(`${first}::bigint`)} AND quarter < ${fromMs(`${next}::bigint`)}`;

// The days' starts are given, so that one list of time zones decides every boundary.
const READ_ZONED_DAYS = usageFrom(`
  SELECT $7::date + width_bucket(quarter, $8::timestamptz[]) - 1 AS day, *
  FROM usage_totals WHERE ${WITHIN('$5', '$6')}`);

const FIND_FIRST = `
  SELECT ${inMs('min(quarter)')} AS first_ms FROM usage_totals WHERE ${WITHIN('$1', '$2')}`;

const DAYS_PER_READ = 32;
const BEGINNING = ['1970-01-01', '', ''];

interface UsageRow {
  date: string;
  product: string;
  feature: string;
  net_micros: string;
  refunded_micros: string;
  charges: string;
}

/** Rows are sorted by day, product and feature, as `after` is. */
@Injectable()
export class UsageTotals {
  constructor(private readonly database: Database) {}

  async hasCharges(): Promise<boolean> {
    const rows = await this.database.query(
      `SELECT 1 FROM daily_totals WHERE type = 'deduct' LIMIT 1`,
    );
    return rows.length > 0;
  }

  /** Each UTC day that the period touches. */
  byDay(period: Period, limit: number, after = BEGINNING): Promise<DailyUsage[]> {
    return this.read(READ_UTC_DAYS, [...after, limit, ...utcDaysOf(period)]);
  }

  /** The days of a zone, cut to a period that starts and ends on a quarter hour. */
  async byDayIn(timeZone: string, period: Period, limit: number, after = BEGINNING) {
    const found: DailyUsage[] = [];
    let startMs = Math.max(period.startMs, startOfDay(after[0] ?? '', timeZone));
    while (found.length < limit) {
      const [next] = await this.database.query<{ first_ms: number | null }>(FIND_FIRST, [
        startMs,
        period.endMs,
      ]);
      if (!next?.first_ms) break;
      const day = dayIn(next.first_ms, timeZone);
      const starts = Array.from({ length: DAYS_PER_READ }, (_, later) => {
        return new Date(startOfDay(day, timeZone, later));
      });
      const endMs = Math.min(period.endMs, startOfDay(day, timeZone, DAYS_PER_READ));
      const values = [...after, limit - found.length, startMs, endMs, day, starts];
      found.push(...(await this.read(READ_ZONED_DAYS, values)));
      startMs = endMs;
    }
    return found;
  }

  private async read(query: string, values: unknown[]): Promise<DailyUsage[]> {
    const rows = await this.database.query<UsageRow>(query, values);
    return rows.map((row) => ({
      day: row.date,
      product: row.product || null,
      feature: row.feature,
      netMicros: BigInt(row.net_micros),
      refundedMicros: BigInt(row.refunded_micros),
      charges: Number(row.charges),
    }));
  }
}
