import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import { QueryInput } from '../../http/input/decorators';
import { type Spender, TopSpending } from '../../ledger/queries/reports/top-spending.service';
import { utcDayOf } from '../../ledger/report-times';
import { periodOf } from '../period.input';
import { ReportPeriods } from './report-periods.service';
import { type Spent, TopReport } from './top.dto';
import { TopInput } from './top.input';

@ApiTags('Staff: reports')
@Controller('admin/api/reports/top')
export class TopController {
  constructor(
    private readonly periods: ReportPeriods,
    private readonly spending: TopSpending,
  ) {}

  /**
   * Report the wallets, features and products that spent the most
   *
   * @remarks Days are UTC, and each day that the period touches counts whole. A refund counts on its charge's day.
   */
  @Get()
  @Access.staff('viewer')
  async reportTop(@QueryInput(TopInput) input: TopInput): Promise<TopReport> {
    const period = periodOf(input);
    const { startMs } = await this.periods.start();
    const { all, wallets, features, products } = await this.spending.read(period, input.limit);
    const startsEarlier = startMs !== undefined && utcDayOf(period.startMs) <= utcDayOf(startMs);
    return {
      ...toSpent(all),
      wallets: wallets.map(({ name, netMicros }) => ({
        user_id: name,
        credits: toCredits(netMicros),
      })),
      features: features.map((spender) => ({ feature: spender.name, ...toSpent(spender) })),
      products: products.map((spender) => ({ product: spender.name || null, ...toSpent(spender) })),
      wallets_from: startsEarlier ? formatTime(startMs) : null,
    };
  }
}

function toSpent(spender: Spender | undefined): Spent {
  return { credits: toCredits(spender?.netMicros ?? 0n), charges: spender?.charges ?? 0 };
}
