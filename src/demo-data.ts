import { hasAuditRecords } from './audit/audit-log.service';
import { MICROS_PER_CREDIT } from './common/amounts';
import { PICOS_PER_MICRO } from './common/prices';
import { SYSTEM } from './ledger/commands';
import type { LedgerService } from './ledger/ledger.service';
import { hasWallets } from './ledger/queries/wallet-directory.service';
import { seedRate } from './rates/rate-editor.service';
import type { Rate } from './rates/timeline';

const price = { unitPicos: MICROS_PER_CREDIT * PICOS_PER_MICRO };

const RATES: Rate[] = [
  {
    feature: 'blog.article.generate',
    price,
    label: 'Generate an article',
    unit: 'article',
  },
  { feature: 'mail.send', price, label: 'Send email', unit: '1000 emails' },
];

const reason = 'Demo data';

/** Adds two rates and a funded user, once in a database's life, whatever becomes of them later. */
export function seedDemoData(ledger: LedgerService, when: 'on' | 'if-new'): Promise<void> {
  return ledger.transaction(async (transaction) => {
    const { session } = transaction;
    await session.takeTurn('demo data');
    const isUsed = (await hasWallets(session)) || (await hasAuditRecords(session));
    if (when === 'if-new' && isUsed) return;

    const outcome = await transaction.apply({
      kind: 'grant',
      userId: 'usr_123',
      origin: SYSTEM,
      idempotencyKey: 'demo-data',
      amountMicros: 42n * MICROS_PER_CREDIT,
      reason,
    });
    if (!outcome.accepted || outcome.replayed) return;
    for (const rate of RATES) await seedRate(session, { id: null, caller: SYSTEM }, rate, reason);
  });
}
