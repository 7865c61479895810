import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { PaymentsModule } from '../../payments/payments.module';
import { OverviewController } from './overview.controller';
import { OverviewReader } from './overview.service';

@Module({
  imports: [LedgerModule, PaymentsModule],
  controllers: [OverviewController],
  providers: [OverviewReader],
})
export class OverviewModule {}
