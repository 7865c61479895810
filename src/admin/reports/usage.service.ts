import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { parseDay } from '../../common/times';
import { invalidCursor, toPage } from '../../http/paging';
import { type DailyUsage, UsageTotals } from '../../ledger/queries/reports/usage-totals.service';
import { decodeCursor, encodeCursor } from '../../http/cursors';
import { ReportPeriods } from './report-periods.service';
import type { UsageItem, UsagePage } from './usage.dto';
import type { UsageInput } from './usage.input';
import { zonedPeriodOf } from './zoned-period.input';

@Injectable()
export class UsageReport {
  constructor(
    private readonly periods: ReportPeriods,
    private readonly totals: UsageTotals,
  ) {}

  async page({ limit, cursor, ...input }: UsageInput): Promise<UsagePage> {
    const after = cursor === undefined ? undefined : decodeCursor(cursor, 3);
    if (after && parseDay(after[0] ?? '') === undefined) throw invalidCursor();
    const zone = input.time_zone;
    const rows = zone
      ? await this.totals.byDayIn(zone, (await this.periods.exact(input)).period, limit + 1, after)
      : await this.totals.byDay(zonedPeriodOf(input), limit + 1, after);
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
