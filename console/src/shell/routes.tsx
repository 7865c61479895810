import { Link, Route, Routes } from 'react-router';
import { AuditPage } from '../pages/audit/audit.page';
import { BulkJobPage } from '../pages/bulk/bulk-job.page';
import { BulkJobsPage } from '../pages/bulk/bulk-jobs.page';
import { EndpointPage } from '../pages/endpoints/endpoint.page';
import { EndpointsPage } from '../pages/endpoints/endpoints.page';
import { KeysPage } from '../pages/keys/keys.page';
import { OverviewPage } from '../pages/overview/overview.page';
import { PriceImportPage } from '../pages/rates/price-import.page';
import { RateHistoryPage } from '../pages/rates/rate-history.page';
import { RatesPage } from '../pages/rates/rates.page';
import { BalancesPage } from '../pages/reports/balances.page';
import { TopPage } from '../pages/reports/top.page';
import { UsagePage } from '../pages/reports/usage.page';
import { SearchPage } from '../pages/search.page';
import { PaymentsPage } from '../pages/stripe/payments.page';
import { StripeEventsPage } from '../pages/stripe/stripe-events.page';
import { ExportPage } from '../pages/transfer/export.page';
import { ImportPage } from '../pages/transfer/import.page';
import { TransactionPage } from '../pages/wallets/transaction.page';
import { WalletPage } from '../pages/wallets/wallet.page';
import { WalletsPage } from '../pages/wallets/wallets.page';
import { Page } from '../ui/page';
import { Shell } from './shell';

export function ConsoleRoutes() {
  return (
    <Routes>
      <Route element={<Shell />}>
        <Route index element={<OverviewPage />} />
        <Route path="search" element={<SearchPage />} />
        <Route path="wallets" element={<WalletsPage />} />
        <Route path="wallets/:userId" element={<WalletPage />} />
        <Route path="wallets/:userId/transactions/:id" element={<TransactionPage />} />
        <Route path="usage" element={<UsagePage />} />
        <Route path="top" element={<TopPage />} />
        <Route path="balances" element={<BalancesPage />} />
        <Route path="payments" element={<PaymentsPage />} />
        <Route path="stripe-events" element={<StripeEventsPage />} />
        <Route path="bulk-jobs" element={<BulkJobsPage />} />
        <Route path="bulk-jobs/:id" element={<BulkJobPage />} />
        <Route path="rates" element={<RatesPage />} />
        <Route path="rates/import" element={<PriceImportPage />} />
        <Route path="rates/history" element={<RateHistoryPage />} />
        <Route path="keys" element={<KeysPage />} />
        <Route path="endpoints" element={<EndpointsPage />} />
        <Route path="endpoints/:id" element={<EndpointPage />} />
        <Route path="audit" element={<AuditPage />} />
        <Route path="export" element={<ExportPage />} />
        <Route path="import" element={<ImportPage />} />
        <Route
          path="*"
          element={<Page title="No such page" summary={<Link to="/">Go to the overview</Link>} />}
        />
      </Route>
    </Routes>
  );
}
