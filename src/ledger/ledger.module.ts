import { Module } from '@nestjs/common';
import { Housekeeping } from './housekeeping.service';
import { LedgerReader } from './queries/ledger-reader.service';
import { LedgerService } from './ledger.service';

@Module({
  providers: [LedgerService, LedgerReader, Housekeeping],
  exports: [LedgerService, LedgerReader],
})
export class LedgerModule {}
