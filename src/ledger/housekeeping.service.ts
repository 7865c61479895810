import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { BackgroundJob } from '../common/background-job';
import { Settings } from '../config/settings';
import { Database } from '../database/database';
import type { Command } from './commands';
import { DamagedWalletError, knownDamagedWallets } from './damage';
import { NOTICE_MS } from './events';
import { LedgerService } from './ledger.service';
import { SYSTEM } from './origin';
import { Openings } from './queries/reports/openings.service';
import { foldTotals } from './store/totals';

/** One step at a time goes through the queue, where it shares its commits with the charges. */
const WALLETS_PER_SWEEP = 100;
const FOLD_PAUSE_MS = 5000;

const FIND_DUE = `
  SELECT user_id FROM wallets
  WHERE next_due_at <= (SELECT ledger_now()) AND user_id <> ALL($1::text[])
  ORDER BY next_due_at LIMIT ${WALLETS_PER_SWEEP}`;

const FIND_NOTICES = `
  SELECT user_id, sequence FROM expiry_notices
  WHERE expires_at <= (SELECT ledger_now() + interval '${NOTICE_MS} milliseconds')
    AND user_id <> ALL($1::text[])
  ORDER BY expires_at LIMIT ${WALLETS_PER_SWEEP}`;

interface FoundRow {
  user_id: string;
  sequence?: string;
}

/** Background work that no answer depends on. Any number of instances may do it at once. */
@Injectable()
export class Housekeeping implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly jobs = [
    BackgroundJob.inSteps('fold totals', FOLD_PAUSE_MS, () =>
      this.database.transaction(foldTotals),
    ),
    BackgroundJob.inSteps('open wallets', FOLD_PAUSE_MS, () => this.openings.openIdle()),
  ];

  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
    private readonly openings: Openings,
    { sweepIntervalMs }: Settings,
  ) {
    if (sweepIntervalMs === 0) return;
    this.jobs.push(
      BackgroundJob.inSteps('sweep', sweepIntervalMs, () => this.sweep()),
      BackgroundJob.inSteps('announce expiries', sweepIntervalMs, () => this.announceExpiries()),
    );
  }

  onApplicationBootstrap(): void {
    for (const job of this.jobs) job.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }

  /** Lets what is due take effect in wallets that nobody is using. */
  private sweep(): Promise<boolean> {
    return this.submitFor(FIND_DUE, (row) => ({
      kind: 'catchUp',
      userId: row.user_id,
      origin: SYSTEM,
    }));
  }

  private announceExpiries(): Promise<boolean> {
    return this.submitFor(FIND_NOTICES, ({ user_id: userId, sequence }) => {
      return { kind: 'announceExpiry', userId, origin: SYSTEM, grantSequence: Number(sequence) };
    });
  }

  /** Submits a command for each row that is found. A damaged wallet is passed over. */
  private async submitFor(query: string, commandFor: (row: FoundRow) => Command) {
    const rows = await this.database.query<FoundRow>(query, [knownDamagedWallets()]);
    for (const answer of await this.ledger.submitAll(rows.map(commandFor))) {
      if (answer instanceof Error && !(answer instanceof DamagedWalletError)) throw answer;
    }
    return rows.length === WALLETS_PER_SWEEP;
  }
}
