import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import { SYSTEM } from '../commands';
import { DamagedWalletError } from '../damage';
import { LedgerService } from '../ledger.service';

/** One step at a time goes through the queue, where it shares its commits with the charges. */
const WALLETS_PER_STEP = 200;

const READ_DUE = `
  SELECT user_id FROM wallets WHERE next_due_at <= (SELECT ledger_now()) AND user_id <> ALL($1)
  ORDER BY next_due_at LIMIT ${WALLETS_PER_STEP}`;

/** Lets due holds and grants take effect before a read of many wallets, sweeper or no sweeper. */
@Injectable()
export class Expiries {
  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {}

  /** Gives the wallets that are damaged, which it passes over. */
  async settle(
    userIds: readonly string[],
    kind: 'catchUp' | 'openPools' = 'catchUp',
  ): Promise<string[]> {
    const answers = await this.ledger.submitAll(
      userIds.map((userId) => ({ kind, userId, origin: SYSTEM })),
    );
    return answers.flatMap((answer) => {
      if (answer instanceof DamagedWalletError) return answer.userId;
      if (answer instanceof Error) throw answer;
      return [];
    });
  }

  /**
   * Gives the wallets that are damaged. For any other cause it fails, rather than leave a total too
   * high. What it did stays done, so a retry gets further.
   */
  async settleAll(): Promise<string[]> {
    const deadlineMs = performance.now() + this.database.timeoutMs;
    const damaged: string[] = [];
    while (await this.settleSome(damaged)) {
      if (performance.now() > deadlineMs) {
        throw new UnavailableError(new Error('Too many holds and grants are due at once'));
      }
    }
    return damaged.sort();
  }

  /** Settles those that are due longest, and says whether more may be. It adds to `damaged`. */
  async settleSome(damaged: string[]): Promise<boolean> {
    const due = await this.database.query<{ user_id: string }>(READ_DUE, [damaged]);
    damaged.push(...(await this.settle(due.map((row) => row.user_id))));
    return due.length === WALLETS_PER_STEP;
  }
}
