import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { StaffTransactionsController } from './transactions.controller';
import { StaffHistory } from './transactions.service';
import { StaffWalletUsageController } from './wallet-usage.controller';

@Module({
  imports: [AuditModule, LedgerModule],
  controllers: [StaffTransactionsController, StaffWalletUsageController],
  providers: [StaffHistory],
  exports: [StaffHistory],
})
export class StaffTransactionsModule {}
