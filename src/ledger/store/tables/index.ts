import type { Table } from '../table';
import { debtFills } from './debt-fills';
import { entries } from './entries';
import { grants } from './grants';
import { holds } from './holds';
import { keys } from './keys';

/** All that a wallet has beyond its own row. A plain charge touches none of them. */
export const TABLES: readonly Table[] = [keys, holds, entries, grants, debtFills];
