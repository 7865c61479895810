import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { PaymentsModule } from '../../payments/payments.module';
import { WalletActionsController } from './actions.controller';
import { WalletActions } from './actions.service';
import { CorrectionsController } from './corrections.controller';
import { SupportLimit } from './support-limit.service';
import { WalletDetails } from './wallet-detail.service';
import { WalletsController } from './wallets.controller';

@Module({
  imports: [AuditModule, LedgerModule, PaymentsModule],
  controllers: [WalletsController, WalletActionsController, CorrectionsController],
  providers: [SupportLimit, WalletActions, WalletDetails],
  exports: [SupportLimit],
})
export class StaffWalletsModule {}
