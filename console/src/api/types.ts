// The server's own classes, as types only: a change there fails the console's type check.
export type * from '../../../src/admin/audit/audit.dto';
export type * from '../../../src/admin/imports/import.dto';
export type * from '../../../src/admin/keys/keys.dto';
export type * from '../../../src/admin/me/me.dto';
export type * from '../../../src/admin/overview/overview.dto';
export type * from '../../../src/admin/rates/rates.dto';
export type * from '../../../src/admin/reports/usage.dto';
export type * from '../../../src/admin/search/search.dto';
export type * from '../../../src/admin/transactions/transactions.dto';
export type * from '../../../src/admin/wallets/wallets.dto';
export type { EntryType } from '../../../src/ledger/wallet';
export type * from '../../../src/rates/rate.dto';
export type { PaymentStatus } from '../../../src/payments/settlement/payment';
export type * from '../../../src/payments/settlement/payment.dto';
export type * from '../../../src/payments/inbox/stripe-event.dto';
export type * from '../../../src/api/credits.dto';
export type * from '../../../src/payments/reconciliation/run.dto';
