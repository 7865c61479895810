import { Module } from '@nestjs/common';
import { AuthModule } from '../../auth/auth.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { PaymentsModule } from '../../payments/payments.module';
import { RatesModule } from '../../rates/rates.module';
import { FirstStepsController } from './first-steps.controller';
import { OverviewController } from './overview.controller';
import { OverviewReader } from './overview.service';

@Module({
  imports: [AuthModule, LedgerModule, PaymentsModule, RatesModule],
  controllers: [OverviewController, FirstStepsController],
  providers: [OverviewReader],
})
export class OverviewModule {}
