import { Ledger1797811200000 } from './1797811200000-ledger';
import { Administration1797811260000 } from './1797811260000-administration';
import { Payments1797811320000 } from './1797811320000-payments';
import { DataFormat1798000000000 } from './1798000000000-data-format';
import { Charges1798000100000 } from './1798000100000-charges';
import { WalletTerms1798000200000 } from './1798000200000-wallet-terms';
import { StaffLookups1798000300000 } from './1798000300000-staff-lookups';
import { OrderedCredits1798000400000 } from './1798000400000-ordered-credits';
import { AutoTopup1798000410000 } from './1798000410000-auto-topup';
import { Prices1798000500000 } from './1798000500000-prices';
import { Events1798000600000 } from './1798000600000-events';
import { Finance1798000700000 } from './1798000700000-finance';
import { Tickets1798000800000 } from './1798000800000-tickets';
import { Support1798000900000 } from './1798000900000-support';
import { AtHand1798001000000 } from './1798001000000-at-hand';

/** Oldest first. A released migration is never edited: add a new one. */
export const migrations = [
  Ledger1797811200000,
  Administration1797811260000,
  Payments1797811320000,
  DataFormat1798000000000,
  Charges1798000100000,
  WalletTerms1798000200000,
  StaffLookups1798000300000,
  OrderedCredits1798000400000,
  AutoTopup1798000410000,
  Prices1798000500000,
  Events1798000600000,
  Finance1798000700000,
  Tickets1798000800000,
  Support1798000900000,
  AtHand1798001000000,
];
