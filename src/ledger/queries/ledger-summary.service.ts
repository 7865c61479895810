import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { Expiries } from './expiries.service';

const countWallets = (condition: string) =>
  `(SELECT count(*)::int FROM (SELECT user_id FROM wallets WHERE ${condition} ORDER BY user_id LIMIT 10000) found)`;

// Every change of a balance is an entry, so the totals of entries add up to the balances.
const READ_TOTALS = `
  SELECT coalesce(sum(amount_micros), 0) AS outstanding_micros,
         -coalesce(sum(amount_micros) FILTER (WHERE type IN ('hold', 'hold_release')), 0) AS held_micros,
         ${countWallets('in_debt')} AS in_debt, ${countWallets('suspended')} AS suspended
  FROM daily_totals`;

const READ_DAYS = `
  WITH clock AS (SELECT (ledger_now() AT TIME ZONE 'UTC')::date AS today)
  SELECT to_char(today - age, 'YYYY-MM-DD') AS day,
         -coalesce(sum(amount_micros) FILTER (WHERE type IN ('deduct', 'refund')), 0) AS usage_micros,
         coalesce(sum(amount_micros) FILTER (WHERE starts_with(type, 'topup')), 0) AS topup_micros
  FROM clock CROSS JOIN generate_series(0, 29) AS age
  LEFT JOIN daily_totals ON day = today - age AND day > (SELECT today - 30 FROM clock)
  GROUP BY 1 ORDER BY 1`;

interface TotalsRow {
  outstanding_micros: string;
  held_micros: string;
  in_debt: number;
  suspended: number;
}

interface DayRow {
  day: string;
  usage_micros: string;
  topup_micros: string;
}

/** Reads daily totals and partial indexes only, so its cost does not grow with the ledger. */
@Injectable()
export class LedgerSummary {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  /** The totals over all wallets, and the last 30 UTC days, oldest first. */
  async read() {
    const damagedUserIds = await this.expiries.settleAll();
    const [totalRows, days] = await Promise.all([
      this.database.query(READ_TOTALS),
      this.database.query<DayRow>(READ_DAYS),
    ]);
    const [totals] = totalRows as [TotalsRow];
    return {
      damagedUserIds,
      outstandingMicros: BigInt(totals.outstanding_micros),
      heldMicros: BigInt(totals.held_micros),
      walletsInDebt: totals.in_debt,
      walletsSuspended: totals.suspended,
      days: days.map((row) => ({
        day: row.day,
        usageMicros: BigInt(row.usage_micros),
        topupMicros: BigInt(row.topup_micros),
      })),
    };
  }
}
