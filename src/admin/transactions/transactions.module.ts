import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { StaffTransactionsController } from './transactions.controller';
import { StaffHistory } from './transactions.service';

@Module({
  imports: [LedgerModule],
  controllers: [StaffTransactionsController],
  providers: [StaffHistory],
  exports: [StaffHistory],
})
export class StaffTransactionsModule {}
