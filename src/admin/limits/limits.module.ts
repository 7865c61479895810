import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { StaffWalletsModule } from '../wallets/wallets.module';
import { LimitEditor } from './limit-editor.service';
import { StaffLimitsController } from './limits.controller';

@Module({
  imports: [LedgerModule, StaffWalletsModule],
  controllers: [StaffLimitsController],
  providers: [LimitEditor],
})
export class StaffLimitsModule {}
