import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { LedgerModule } from '../ledger/ledger.module';
import { RatesModule } from '../rates/rates.module';
import { TopupModule } from '../topup/topup.module';
import { AuditController } from './audit/audit.controller';
import { Expiries } from '../ledger/queries/expiries.service';
import { ExportController } from './exports/export.controller';
import { TransactionExport } from './exports/export.service';
import { ImportTracker } from './imports/import-progress.service';
import { ImportController } from './imports/import.controller';
import { BalanceImport } from './imports/import.service';
import { KeyEditor } from '../auth/keys/key-editor.service';
import { KeysController } from './keys/keys.controller';
import { MeController } from './me/me.controller';
import { OverviewController } from './overview/overview.controller';
import { OverviewReader } from './overview/overview.service';
import { RateEditor } from '../rates/rate-editor.service';
import { StaffRatesController } from './rates/rates.controller';
import { UsageController } from './reports/usage.controller';
import { UsageReport } from './reports/usage.service';
import { SearchController } from './search/search.controller';
import { Search } from './search/search.service';
import { StaffTransactionsController } from './transactions/transactions.controller';
import { StaffHistory } from './transactions/transactions.service';
import { WalletActionsController } from './wallets/actions.controller';
import { WalletActions } from './wallets/actions.service';
import { WalletDetails } from './wallets/wallet-detail.service';
import { WalletList } from './wallets/wallet-list.service';
import { WalletsController } from './wallets/wallets.controller';

@Module({
  imports: [AuthModule, LedgerModule, RatesModule, TopupModule],
  controllers: [
    MeController,
    OverviewController,
    SearchController,
    WalletsController,
    StaffTransactionsController,
    WalletActionsController,
    StaffRatesController,
    KeysController,
    AuditController,
    UsageController,
    ExportController,
    ImportController,
  ],
  providers: [
    Expiries,
    OverviewReader,
    Search,
    WalletList,
    WalletDetails,
    StaffHistory,
    WalletActions,
    RateEditor,
    KeyEditor,
    UsageReport,
    TransactionExport,
    BalanceImport,
    ImportTracker,
  ],
})
export class AdminModule {}
