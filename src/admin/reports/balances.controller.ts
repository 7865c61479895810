import { Controller, Get, Res } from '@nestjs/common';
import { ApiOkResponse, ApiTags } from '@nestjs/swagger';
import { stringify } from 'csv-stringify/sync';
import type { Response } from 'express';
import { Access } from '../../auth/access';
import { formatCredits, toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import { QueryInput } from '../../http/input/decorators';
import { BalanceTotals, type Figures } from '../../ledger/queries/reports/balance-totals.service';
import { toCompleteness } from '../completeness.dto';
import { CSV_ANSWER, csvHeaders } from '../csv-answer';
import { BalancesReport } from './balances.dto';
import { ReportPeriods } from './report-periods.service';
import { ZonedPeriodInput } from './zoned-period.input';

@ApiTags('Staff: reports')
@Controller('admin/api/reports')
export class BalancesController {
  constructor(
    private readonly periods: ReportPeriods,
    private readonly totals: BalanceTotals,
  ) {}

  /**
   * Report opening and closing balances, with paid and promotional credits apart
   *
   * @remarks `from` and `to` fall back to a quarter hour, so one period closes with what the next one opens. Where 1.0.0 wrote entries, the figures start at the upgrade, and an earlier `from` is a 400 that names that time.
   */
  @Get('balances')
  @Access.staff('viewer')
  async reportBalances(
    @QueryInput(ZonedPeriodInput) input: ZonedPeriodInput,
  ): Promise<BalancesReport> {
    const { paid, promotional, ...report } = await this.read(input);
    return {
      ...report,
      paid: eachOf(paid, toCredits),
      promotional: eachOf(promotional, toCredits),
    };
  }

  /**
   * Report opening and closing balances as CSV
   *
   * @remarks A row each for `paid`, `promotional` and `total`, exact at any size.
   */
  @Get('balances.csv')
  @Access.staff('viewer')
  @ApiOkResponse(CSV_ANSWER)
  async exportBalances(
    @QueryInput(ZonedPeriodInput) input: ZonedPeriodInput,
    @Res() response: Response,
  ): Promise<void> {
    const { paid, promotional, from, to, incomplete } = await this.read(input);
    const total = eachOf(paid, (micros, name) => micros + promotional[name]);
    const rows = Object.entries({ paid, promotional, total }).map(([kind, figures]) => ({
      from,
      to,
      time_zone: input.time_zone ?? 'UTC',
      kind,
      ...eachOf(figures, formatCredits),
      incomplete: String(incomplete),
    }));
    const file = stringify(rows, { header: true, record_delimiter: 'windows' });
    response.writeHead(200, csvHeaders('balances.csv')).end(file);
  }

  private async read(input: ZonedPeriodInput) {
    const { period, damagedUserIds: unopened } = await this.periods.exact(input);
    const { damagedUserIds, ...figures } = await this.totals.read(period);
    return {
      from: period.startMs > 0 ? formatTime(period.startMs) : null,
      to: input.to === undefined ? null : formatTime(Math.min(period.endMs, LATEST_MS)),
      ...figures,
      ...toCompleteness([...new Set([...unopened, ...damagedUserIds])]),
    };
  }
}

/** The end of the year 9999 has no RFC 3339 form. */
const LATEST_MS = Date.UTC(10_000, 0) - 1;

function eachOf<Value>(figures: Figures, convert: (micros: bigint, name: keyof Figures) => Value) {
  const names = Object.keys(figures) as (keyof Figures)[];
  const converted = names.map((name) => [name, convert(figures[name], name)]);
  return Object.fromEntries(converted) as Record<keyof Figures, Value>;
}
