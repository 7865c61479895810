import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { BalancesController } from './balances.controller';
import { ReportPeriods } from './report-periods.service';
import { TopController } from './top.controller';
import { UsageController } from './usage.controller';
import { UsageReport } from './usage.service';

@Module({
  imports: [LedgerModule],
  controllers: [UsageController, BalancesController, TopController],
  providers: [ReportPeriods, UsageReport],
})
export class ReportsModule {}
