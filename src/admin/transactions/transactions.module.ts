import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { StaffTransactionsController } from './transactions.controller';
import { StaffHistory } from './transactions.service';
import { StaffWalletUsageController } from './wallet-usage.controller';

@Module({
  imports: [LedgerModule],
  controllers: [StaffTransactionsController, StaffWalletUsageController],
  providers: [StaffHistory],
  exports: [StaffHistory],
})
export class StaffTransactionsModule {}
