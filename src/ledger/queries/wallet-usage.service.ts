import { Injectable } from '@nestjs/common';
import { escapeLiteral } from 'pg';
import { Database } from '../../database/database';
import { serverError } from '../../database/failures';
import type { Session } from '../../database/session';
import { firstSequenceAt } from '../store/time-range';

export const USAGE_GROUPS = ['day', 'feature', 'product', 'member'] as const;
export type UsageGroup = (typeof USAGE_GROUPS)[number];

/** A time, or a day (`2030-01-31`) of the question's zone. */
export type Edge = Date | string;

export interface UsageQuestion {
  /** Included, and so is the end if it is a day. */
  readonly start?: Edge;
  readonly end?: Edge;
  readonly timeZone: string;
  readonly feature?: string;
  readonly member?: string;
  /** Rows are sorted by these, in this order. */
  readonly groups: readonly UsageGroup[];
  /** The keys of the last row of the page before. */
  readonly after?: readonly string[];
  readonly limit: number;
}

export interface UsageRow {
  /** One for each group. Empty where charges have no product or no member. */
  readonly keys: string[];
  /** Charged, less what has been refunded of those charges since. */
  readonly netMicros: bigint;
  readonly charges: number;
}

const FIND_RANGE = `
  SELECT start_at < end_at AS is_forward, ${firstSequenceAt('$1', 'start_at')} AS first,
         ${firstSequenceAt('$1', 'end_at')} AS next
  FROM (SELECT coalesce($2::timestamptz, $3::date, '-infinity') AS start_at,
               coalesce($4::timestamptz, $5::date + 1, 'infinity') AS end_at) period`;

const COLUMN_OF: Record<UsageGroup, string> = {
  day: 'created_at::date',
  feature: 'feature',
  product: 'product',
  member: 'member',
};

const keyOf = (group: UsageGroup) =>
  group === 'day' ? `to_char(${COLUMN_OF.day}, 'YYYY-MM-DD')` : `coalesce(${COLUMN_OF[group]}, '')`;

const sumBy = (groups: readonly UsageGroup[]) => `
  SELECT * FROM (
    SELECT ARRAY[${groups.map(keyOf).join()}]::text[] COLLATE "C" AS keys, count(*) AS charges,
           coalesce(-sum(amount_micros + coalesce(refunds.micros, 0)), 0) AS net_micros
    FROM entries LEFT JOIN (
      SELECT related_sequence AS charge, sum(amount_micros)::bigint AS micros FROM entries
      WHERE user_id = $1 AND type = 'refund' AND related_sequence >= $2 AND related_sequence < $3
      GROUP BY related_sequence) refunds ON refunds.charge = sequence
    WHERE user_id = $1 AND sequence >= $2 AND sequence < $3 AND type = 'deduct'
      AND ($4::text IS NULL OR feature = $4) AND ($5::text IS NULL OR member = $5)
    GROUP BY (${groups.map((group) => COLUMN_OF[group]).join()})) sums
  WHERE $6::text[] IS NULL OR keys > $6 ORDER BY keys LIMIT $7`;

const INVALID_PARAMETER_VALUE = '22023';

/** What one wallet has spent. It reads that wallet's entries of the period, and no others. */
@Injectable()
export class WalletUsage {
  constructor(private readonly database: Database) {}

  sum(userId: string, question: UsageQuestion): Promise<UsageRow[] | 'unknown_zone' | 'backwards'> {
    const { start, end, timeZone, feature, member, groups, after, limit } = question;
    return this.database.use(async (session) => {
      await session.begin({ snapshot: true });
      try {
        if (!(await enterZone(session, timeZone))) return 'unknown_zone';
        const [range] = await session.query<{ is_forward: boolean; first: string; next: string }>(
          FIND_RANGE,
          [userId, ...asTimeOrDay(start), ...asTimeOrDay(end)],
        );
        if (!range?.is_forward) return 'backwards';
        const rows = await session.query<{ keys: string[]; charges: string; net_micros: string }>(
          sumBy(groups),
          [userId, range.first, range.next, feature, member, after, limit],
        );
        return rows.map(({ keys, charges, net_micros }) => ({
          keys,
          netMicros: BigInt(net_micros),
          charges: Number(charges),
        }));
      } finally {
        await session.rollback();
      }
    });
  }
}

const asTimeOrDay = (edge?: Edge) => (typeof edge === 'string' ? [null, edge] : [edge, null]);

/** Not `AT TIME ZONE`, which takes a name such as CET for an abbreviation, without summer time. */
async function enterZone(session: Session, timeZone: string): Promise<boolean> {
  try {
    // Unlike `set_config`, this reaches the workers of a cluster.
    await session.query(`SET LOCAL TimeZone = ${escapeLiteral(timeZone)}`);
    return true;
  } catch (error) {
    if (serverError(error)?.code === INVALID_PARAMETER_VALUE) return false;
    throw error;
  }
}
