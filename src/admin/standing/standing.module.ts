import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { StandingController } from './standing.controller';
import { Standings } from './standing.service';

@Module({
  imports: [AuditModule, LedgerModule],
  controllers: [StandingController],
  providers: [Standings],
})
export class StandingModule {}
