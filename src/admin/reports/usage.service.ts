import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { parseDay } from '../../common/times';
import { invalidCursor, toPage } from '../../http/paging';
import { type DailyUsage, UsageTotals } from '../../ledger/queries/usage-totals.service';
import { decodeCursor, encodeCursor } from '../../http/cursors';
import { periodOf } from '../period.input';
import type { UsageItem, UsagePage } from './usage.dto';
import type { UsageInput } from './usage.input';

@Injectable()
export class UsageReport {
  constructor(private readonly totals: UsageTotals) {}

  async page({ limit, cursor, ...input }: UsageInput): Promise<UsagePage> {
    const period = periodOf(input);
    const after = cursor === undefined ? undefined : decodeCursor(cursor, 3);
    if (after && parseDay(after[0] ?? '') === undefined) throw invalidCursor();
    const rows = await this.totals.byDay(period, limit + 1, after);
    return toPage(rows.map(toUsageItem), limit, ({ day, product, feature }) =>
      encodeCursor(day, product ?? '', feature),
    );
  }
}

function toUsageItem(usage: DailyUsage): UsageItem {
  return {
    day: usage.day,
    product: usage.product,
    feature: usage.feature,
    credits: toCredits(usage.netMicros),
    refunded: toCredits(usage.refundedMicros),
    charges: usage.charges,
  };
}
