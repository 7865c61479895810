import { Injectable } from '@nestjs/common';
import { BackgroundJob, BackgroundWorker } from '../common/background-job';
import { paced } from '../common/pace';
import { Settings } from '../config/settings';
import { Database } from '../database/database';
import { DamagedWalletError, knownDamagedWallets } from './damage';
import { NOTICE_MS } from './events';
import { LedgerService } from './ledger.service';
import { SYSTEM } from './origin';
import { Expiries } from './queries/expiries.service';
import { Openings } from './queries/reports/openings.service';
import { foldTotals } from './store/totals';

const NOTICES_PER_STEP = 100;
const FOLD_PAUSE_MS = 5000;

const FIND_NOTICES = `
  SELECT user_id, sequence FROM expiry_notices
  WHERE expires_at <= (SELECT ledger_now() + interval '${NOTICE_MS} milliseconds')
    AND user_id <> ALL($1::text[])
  ORDER BY expires_at LIMIT ${NOTICES_PER_STEP}`;

/** Background work that no answer depends on. Any number of instances may do it at once. */
@Injectable()
export class Housekeeping extends BackgroundWorker {
  protected readonly jobs = [
    BackgroundJob.inSteps('fold totals', FOLD_PAUSE_MS, () =>
      this.database.transaction(foldTotals),
    ),
    BackgroundJob.inSteps('open wallets', FOLD_PAUSE_MS, () => this.openings.openIdle()),
  ];

  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
    private readonly expiries: Expiries,
    private readonly openings: Openings,
    { sweepIntervalMs }: Settings,
  ) {
    super();
    if (sweepIntervalMs === 0) return;
    this.jobs.push(
      BackgroundJob.inSteps('sweep', sweepIntervalMs, () => this.sweep()),
      BackgroundJob.inSteps('announce expiries', sweepIntervalMs, () => this.announceExpiries()),
    );
  }

  /** For wallets that nobody is using. A charge does this for its own, so charges go first. */
  private sweep(): Promise<boolean> {
    const step = () => this.expiries.settleSome(knownDamagedWallets());
    return this.ledger.isIdle ? step() : paced(step);
  }

  private async announceExpiries(): Promise<boolean> {
    const rows = await this.database.query<{ user_id: string; sequence: string }>(FIND_NOTICES, [
      knownDamagedWallets(),
    ]);
    const answers = await this.ledger.submitAll(
      rows.map(({ user_id: userId, sequence }) => {
        return { kind: 'announceExpiry', userId, origin: SYSTEM, grantSequence: Number(sequence) };
      }),
    );
    for (const answer of answers) {
      if (answer instanceof Error && !(answer instanceof DamagedWalletError)) throw answer;
    }
    return rows.length === NOTICES_PER_STEP;
  }
}
