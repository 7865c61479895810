import { Injectable } from '@nestjs/common';
import { Database } from '../../../database/database';
import { utcDaysOf } from '../../report-times';
import type { Period } from '../period';

export interface Spender {
  /** A user id, a feature or a product. Empty for charges that have no product. */
  readonly name: string;
  /** Charged, less what has been refunded of those charges since. */
  readonly netMicros: bigint;
  /** Not kept for wallets. */
  readonly charges: number;
}

// A wallet's latest day is on its row. That has no index, which each day's first charge would pay for.
const TOP_WALLETS = `
  SELECT user_id AS name, sum(spending_micros) AS net_micros, 0 AS charges FROM (
    SELECT user_id, spending_micros FROM wallet_days WHERE day >= $1 AND day < $2
    UNION ALL
    SELECT user_id, spending_micros FROM wallets WHERE spending_day >= $1 AND spending_day < $2
  ) days GROUP BY user_id HAVING sum(spending_micros) > 0 ORDER BY 2 DESC, 1 LIMIT $3`;

const topBy = (name: string) => `
  SELECT ${name} COLLATE "C" AS name, -sum(amount_micros) AS net_micros,
         coalesce(sum(entry_count) FILTER (WHERE type = 'deduct'), 0) AS charges
  FROM daily_totals
  WHERE type IN ('deduct', 'refund')
    AND day >= date '1970-01-01' + $1::int AND day < date '1970-01-01' + $2::int
  GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT $3`;

const QUERIES = [TOP_WALLETS, topBy('feature'), topBy('product'), topBy(`''::text`)];

/** Who spends the most, and on what. It reads totals by day, and no entry. */
@Injectable()
export class TopSpending {
  constructor(private readonly database: Database) {}

  /** Over each UTC day that the period touches; the largest first. */
  read(period: Period, limit: number) {
    return this.database.use(async (session) => {
      await session.begin({ snapshot: true });
      const lists: Spender[][] = [];
      for (const query of QUERIES) {
        const rows = await session.query<{ name: string; net_micros: string; charges: string }>(
          query,
          [...utcDaysOf(period), limit],
        );
        lists.push(
          rows.map(({ name, net_micros, charges }) => {
            return { name, netMicros: BigInt(net_micros), charges: Number(charges) };
          }),
        );
      }
      await session.rollback();
      const [wallets = [], features = [], products = [], [all] = []] = lists;
      return { wallets, features, products, all };
    });
  }
}
