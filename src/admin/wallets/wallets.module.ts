import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { ErasureModule } from '../../erasure/erasure.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { PaymentsModule } from '../../payments/payments.module';
import { WalletActionsController } from './actions.controller';
import { WalletActions } from './actions.service';
import { CorrectionsController } from './corrections.controller';
import { ErasureController } from './erasure.controller';
import { SupportLimit } from './support-limit.service';
import { WalletDetails } from './wallet-detail.service';
import { WalletsController } from './wallets.controller';

@Module({
  imports: [AuditModule, ErasureModule, LedgerModule, PaymentsModule],
  controllers: [
    WalletsController,
    WalletActionsController,
    CorrectionsController,
    ErasureController,
  ],
  providers: [SupportLimit, WalletActions, WalletDetails],
  exports: [SupportLimit],
})
export class StaffWalletsModule {}
