import { Module } from '@nestjs/common';
import { Housekeeping } from './housekeeping.service';
import { LedgerService } from './ledger.service';
import { EntryExport } from './queries/entry-export.service';
import { EntryLookup } from './queries/entry-lookup.service';
import { Expiries } from './queries/expiries.service';
import { Holdings } from './queries/holdings.service';
import { LedgerReader } from './queries/ledger-reader.service';
import { LedgerSummary } from './queries/ledger-summary.service';
import { UsageTotals } from './queries/usage-totals.service';
import { WalletDirectory } from './queries/wallet-directory.service';

const QUERIES = [
  EntryExport,
  EntryLookup,
  Holdings,
  LedgerReader,
  LedgerSummary,
  UsageTotals,
  WalletDirectory,
];

@Module({
  providers: [LedgerService, Housekeeping, Expiries, ...QUERIES],
  exports: [LedgerService, ...QUERIES],
})
export class LedgerModule {}
