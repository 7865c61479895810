import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { PaymentsModule } from '../../payments/payments.module';
import { StaffTransactionsModule } from '../transactions/transactions.module';
import { SearchController } from './search.controller';
import { Search } from './search.service';

@Module({
  imports: [AuditModule, LedgerModule, PaymentsModule, StaffTransactionsModule],
  controllers: [SearchController],
  providers: [Search],
})
export class SearchModule {}
