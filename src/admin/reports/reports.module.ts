import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { UsageController } from './usage.controller';
import { UsageReport } from './usage.service';

@Module({ imports: [LedgerModule], controllers: [UsageController], providers: [UsageReport] })
export class ReportsModule {}
