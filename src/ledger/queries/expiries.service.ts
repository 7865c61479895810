import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import { SYSTEM } from '../commands';
import { LedgerService } from '../ledger.service';

const WALLETS_PER_STEP = 200;

/** Lets due holds and grants take effect before a read of many wallets, sweeper or no sweeper. */
@Injectable()
export class Expiries {
  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {}

  async settle(userIds: readonly string[]): Promise<void> {
    const answers = await this.ledger.submitAll(
      userIds.map((userId) => ({ kind: 'catchUp', userId, origin: SYSTEM })),
    );
    for (const answer of answers) if (answer instanceof Error) throw answer;
  }

  /** Fails rather than leave a total too high. What it did stays done, so a retry gets further. */
  async settleAll(): Promise<void> {
    const deadlineMs = performance.now() + this.database.timeoutMs;
    for (;;) {
      const due = await this.database.query<{ user_id: string }>(`
        SELECT user_id FROM wallets WHERE next_due_at <= (SELECT ledger_now())
        ORDER BY next_due_at LIMIT ${WALLETS_PER_STEP}`);
      if (due.length > 0) await this.settle(due.map((row) => row.user_id));
      if (due.length < WALLETS_PER_STEP) return;
      if (performance.now() > deadlineMs) {
        throw new UnavailableError(new Error('Too many holds and grants are due at once'));
      }
    }
  }
}
