import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { ImportTracker } from './import-progress.service';
import { ImportController } from './import.controller';
import { BalanceImport } from './import.service';

@Module({
  imports: [AuditModule, LedgerModule],
  controllers: [ImportController],
  providers: [BalanceImport, ImportTracker],
})
export class ImportsModule {}
