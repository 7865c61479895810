import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { LedgerSummary } from '../../ledger/queries/ledger-summary.service';
import { Payments } from '../../payments/settlement/payments.service';
import { toCompleteness } from '../completeness.dto';
import type { Overview } from './overview.dto';

@Injectable()
export class OverviewReader {
  constructor(
    private readonly summary: LedgerSummary,
    private readonly payments: Payments,
  ) {}

  async read(): Promise<Overview> {
    const totals = await this.summary.read();
    const backlog = await this.payments.backlog();
    return {
      ...toCompleteness(totals.damagedUserIds),
      outstanding: toCredits(totals.outstandingMicros),
      held: toCredits(totals.heldMicros),
      days: totals.days.map(({ day, usageMicros, topupMicros }) => ({
        day,
        usage: toCredits(usageMicros),
        topups: toCredits(topupMicros),
      })),
      attention: {
        stripe_events_retrying: backlog.retrying,
        stripe_events_needing_review: backlog.needs_review,
        wallets_in_debt: totals.walletsInDebt,
        wallets_suspended: totals.walletsSuspended,
      },
    };
  }
}
