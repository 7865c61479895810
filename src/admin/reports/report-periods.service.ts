import { Injectable } from '@nestjs/common';
import { formatTime } from '../../common/times';
import { ApiError } from '../../http/api-error';
import { Openings, type ReportsStart } from '../../ledger/queries/reports/openings.service';
import { quarterOf } from '../../ledger/report-times';
import { type ZonedPeriodInput, zonedPeriodOf } from './zoned-period.input';

/** Keeps reports to the time for which zoned and paid figures exist. */
@Injectable()
export class ReportPeriods {
  constructor(private readonly openings: Openings) {}

  async start(): Promise<ReportsStart> {
    const start = await this.openings.start();
    if (start !== 'unfinished') return start;
    const message =
      'This report is not ready: since the upgrade, older wallets are getting their opening figures. That goes on by itself; ask again in a few minutes';
    throw new ApiError('ledger_unavailable', { message, retryAfterSeconds: 60 });
  }

  /** Both ends fall back to a quarter hour, so periods that meet still meet. */
  async exact(input: ZonedPeriodInput) {
    const asked = zonedPeriodOf(input);
    const { startMs: earliestMs = -Infinity, damagedUserIds } = await this.start();
    if (input.from !== undefined && asked.startMs < earliestMs) throw tooEarly('from', earliestMs);
    if (asked.endMs < earliestMs) throw tooEarly('to', earliestMs);
    const startMs = quarterOf(Math.max(asked.startMs, earliestMs));
    return { period: { startMs, endMs: quarterOf(asked.endMs) }, damagedUserIds };
  }
}

function tooEarly(param: string, earliestMs: number): ApiError {
  const earliest = formatTime(earliestMs);
  const message = `${param} must be ${earliest} or later: zoned and paid figures start at that upgrade`;
  return new ApiError('invalid_request', { param, message, fields: { earliest } });
}
