import { Module } from '@nestjs/common';
import { StaffAuditModule } from './audit/audit.module';
import { StaffEndpointsModule } from './endpoints/endpoints.module';
import { StaffBulkModule } from './bulk/bulk.module';
import { ExportsModule } from './exports/exports.module';
import { ImportsModule } from './imports/imports.module';
import { StaffKeysModule } from './keys/keys.module';
import { StaffLimitsModule } from './limits/limits.module';
import { MeModule } from './me/me.module';
import { OverviewModule } from './overview/overview.module';
import { StaffRatesModule } from './rates/rates.module';
import { ReportsModule } from './reports/reports.module';
import { SearchModule } from './search/search.module';
import { StandingModule } from './standing/standing.module';
import { StaffTransactionsModule } from './transactions/transactions.module';
import { StaffWalletsModule } from './wallets/wallets.module';

@Module({
  imports: [
    MeModule,
    OverviewModule,
    SearchModule,
    StaffWalletsModule,
    StandingModule,
    StaffLimitsModule,
    StaffTransactionsModule,
    StaffBulkModule,
    StaffRatesModule,
    StaffKeysModule,
    StaffEndpointsModule,
    StaffAuditModule,
    ReportsModule,
    ExportsModule,
    ImportsModule,
  ],
})
export class AdminModule {}
