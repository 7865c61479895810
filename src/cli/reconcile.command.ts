import { logger } from '../common/logger';
import { Database } from '../database/database';
import { LedgerService } from '../ledger/ledger.service';
import { Agreements } from '../payments/auto-topup/terms/agreements.service';
import { Installation } from '../payments/installation.service';
import { Settlement } from '../payments/settlement/settlement.service';
import { StripeGateway } from '../payments/stripe/stripe.gateway';
import { Reconciler } from '../payments/reconciliation/reconciler.service';
import type { ReconciliationRun } from '../payments/reconciliation/run.dto';
import { RunStore } from '../payments/reconciliation/run.store';
import { failedTo, withSettings } from './with-settings';

const AUTHOR = { id: null, caller: { actor: 'command' } };
const PROGRESS_PAUSE_MS = 2000;

export function run(): Promise<number> {
  return withSettings(async (settings) => {
    const stripe = new StripeGateway(settings);
    stripe.requireSettings();
    // Standard output is for the result.
    logger.level = 'silent';
    const database = await Database.open(settings).catch(failedTo('reach', settings));
    const installation = new Installation(database, settings);
    const ledger = new LedgerService(database, settings);
    const settlement = new Settlement(database, ledger, installation);
    const [runs, agreements] = [new RunStore(database), new Agreements(database, ledger)];
    const reconciler = new Reconciler(database, settlement, stripe, runs, installation, agreements);
    const stop = () => void reconciler.stop();
    process.on('SIGINT', stop).on('SIGTERM', stop);

    let current: ReconciliationRun | undefined;
    const progress = setInterval(() => {
      console.error(current ? `${checked(current)}…` : 'Waiting for another run to end…');
    }, PROGRESS_PAUSE_MS);
    try {
      await reconciler.run({ author: AUTHOR }, Infinity, (started) => (current = started));
      return 0;
    } finally {
      clearInterval(progress);
      // Also after a failure: what was changed by then stands.
      if (current) report(current);
      await database.close();
    }
  });
}

function checked({ checked: { refunds, disputes, sessions } }: ReconciliationRun): string {
  return `Checked refunds: ${refunds}, disputes: ${disputes}, sessions: ${sessions}`;
}

function report(run: ReconciliationRun): void {
  const { changed, changes, credits_added, credits_removed, needs_review } = run;
  for (const { session_id, user_id, credits } of changes) {
    console.log(`${JSON.stringify(user_id)}: ${credits > 0 ? '+' : ''}${credits} (${session_id})`);
  }
  if (changed > changes.length) console.log(`…and ${changed - changes.length} more.`);
  console.log(`${checked(run)}.`);
  console.log(
    changed === 0
      ? 'No balance changed.'
      : `Payments changed: ${changed}; credits added: ${credits_added}, removed: ${credits_removed}.`,
  );
  for (const userId of run.damaged_wallets) {
    console.log(`${JSON.stringify(userId)}: passed over, since its rows are damaged. Run verify.`);
  }
  if (needs_review > 0) console.log(`Kept for review among the Stripe events: ${needs_review}.`);
}
