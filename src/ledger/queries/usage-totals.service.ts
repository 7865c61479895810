import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import type { Period } from './period';

const DAY_MS = 86_400_000;

export interface DailyUsage {
  readonly day: string;
  readonly product: string | null;
  readonly feature: string;
  /** Charged, less what has been refunded. */
  readonly netMicros: bigint;
  readonly refundedMicros: bigint;
  readonly charges: number;
}

const READ_USAGE = `
  SELECT to_char(day, 'YYYY-MM-DD') AS date, product, feature, -sum(amount_micros) AS net_micros,
         coalesce(sum(amount_micros) FILTER (WHERE type = 'refund'), 0) AS refunded_micros,
         coalesce(sum(entry_count) FILTER (WHERE type = 'deduct'), 0) AS charges
  FROM daily_totals
  WHERE type IN ('deduct', 'refund')
    AND day >= date '1970-01-01' + $1::int AND day < date '1970-01-01' + $2::int
    AND (day, product, feature) > ($3::date, $4, $5)
  GROUP BY day, product, feature ORDER BY day, product, feature LIMIT $6`;

interface UsageRow {
  date: string;
  product: string;
  feature: string;
  net_micros: string;
  refunded_micros: string;
  charges: string;
}

@Injectable()
export class UsageTotals {
  constructor(private readonly database: Database) {}

  /** Each UTC day that the period touches, sorted by day, product and feature, as `after` is. */
  async byDay(
    { startMs, endMs }: Period,
    limit: number,
    after: readonly string[] = ['1970-01-01', '', ''],
  ): Promise<DailyUsage[]> {
    const days = [Math.floor(startMs / DAY_MS), Math.ceil(endMs / DAY_MS)];
    const rows = await this.database.query<UsageRow>(READ_USAGE, [...days, ...after, limit]);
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
