import { Module } from '@nestjs/common';
import { EventOutbox } from './event-outbox.service';
import { Housekeeping } from './housekeeping.service';
import { LedgerService } from './ledger.service';
import { EntryExport } from './queries/entry-export.service';
import { EntryLookup } from './queries/entry-lookup.service';
import { Expiries } from './queries/expiries.service';
import { Holdings } from './queries/holdings.service';
import { LedgerReader } from './queries/ledger-reader.service';
import { LedgerSummary } from './queries/ledger-summary.service';
import { BalanceTotals } from './queries/reports/balance-totals.service';
import { Openings } from './queries/reports/openings.service';
import { TopSpending } from './queries/reports/top-spending.service';
import { UsageTotals } from './queries/reports/usage-totals.service';
import { WalletDirectory } from './queries/wallet-directory.service';
import { WalletUsage } from './queries/wallet-usage.service';
import { WalletTerms } from './queries/wallet-terms.service';
import { RefusalLog } from './refusals/refusal-log.service';

const QUERIES = [
  BalanceTotals,
  EntryExport,
  EntryLookup,
  Holdings,
  LedgerReader,
  LedgerSummary,
  Openings,
  TopSpending,
  UsageTotals,
  WalletDirectory,
  WalletUsage,
  WalletTerms,
];

@Module({
  providers: [LedgerService, EventOutbox, RefusalLog, Housekeeping, Expiries, ...QUERIES],
  exports: [LedgerService, EventOutbox, RefusalLog, ...QUERIES],
})
export class LedgerModule {}
