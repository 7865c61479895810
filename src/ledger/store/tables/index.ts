import type { Table } from '../table';
import { allowances } from './allowances';
import { caps } from './caps';
import { debtFills } from './debt-fills';
import { entries } from './entries';
import { events, notices } from './events';
import { grants } from './grants';
import { holds } from './holds';
import { keys } from './keys';
import { openings } from './openings';
import { walletDays } from './wallet-days';

/** All that a wallet has beyond its own row. A plain charge touches none, but for its day's first. */
export const TABLES: readonly Table[] = [
  keys,
  holds,
  entries,
  grants,
  debtFills,
  caps,
  allowances,
  events,
  notices,
  openings,
  walletDays,
];
