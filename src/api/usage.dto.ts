import { ApiProperty } from '@nestjs/swagger';
import { toCredits } from '../common/amounts';
import { invalidField } from '../http/api-error';
import { decodeCursor, encodeCursor } from '../http/cursors';
import { toPage } from '../http/paging';
import type { WalletUsage } from '../ledger/queries/wallet-usage.service';
import type { WalletUsageFields } from './usage.input';

/** It has the fields that `group_by` names. */
export class WalletUsageItem {
  @ApiProperty({ format: 'date', required: false })
  day?: string;

  /** @example 'blog.article.generate' */
  feature?: string;

  /** Null for charges by `WALLET_SERVICE_KEY`. */
  product?: string | null;

  /** Null for charges that name no member. */
  member?: string | null;

  /**
   * Charged, less what has been refunded of those charges since.
   * @example 2.5
   */
  credits!: number;

  /**
   * How many charges there were, refunded ones included.
   * @example 3
   */
  charges!: number;
}

export class WalletUsagePage {
  items!: WalletUsageItem[];

  /** Null on the last page. */
  nextCursor!: string | null;
}

export async function readUsagePage(
  usage: WalletUsage,
  userId: string,
  input: WalletUsageFields,
): Promise<WalletUsagePage> {
  const { from: start, to: end, time_zone: timeZone, feature, member, limit, cursor } = input;
  const groups = [...new Set(input.group_by)];
  const after = cursor === undefined ? undefined : decodeCursor(cursor, groups.length);
  const question = { start, end, timeZone, feature, member, groups, after, limit: limit + 1 };
  const rows = await usage.sum(userId, question);
  if (rows === 'unknown_zone')
    throw invalidField(
      'time_zone',
      'is not a zone that the database knows; use an IANA name such as Europe/Paris',
    );
  if (rows === 'backwards') throw invalidField('to', 'must be after from');
  const { items, nextCursor } = toPage(rows, limit, ({ keys }) => encodeCursor(...keys));
  return {
    items: items.map(({ keys, netMicros, charges }) => ({
      ...Object.fromEntries(groups.map((group, index) => [group, keys[index] || null])),
      credits: toCredits(netMicros),
      charges,
    })),
    nextCursor,
  };
}
