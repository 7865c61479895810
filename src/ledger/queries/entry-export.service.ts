import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { DamagedWalletError } from '../damage';
import { type Entry, ENTRY_COLUMNS, type EntryRow, readEntry, REFERENCE_COLUMN } from './entries';
import { Expiries } from './expiries.service';
import { LedgerReader } from './ledger-reader.service';
import type { Period } from './period';
import { isRealTime, noteUnreadable } from './unreadable';

/** Small enough that turning a page into text holds up a charge for only milliseconds. */
const ENTRIES_PER_PAGE = 500;

// No index orders entries by time, as every charge would pay for it. So a page is a fixed stretch
// of the primary key however little of it is wanted, and its last entry always comes, as the cursor.
const readPage = (condition: string) => `
  SELECT * FROM (
    SELECT *, row_number() OVER (ORDER BY user_id, sequence) AS place
    FROM (SELECT ${ENTRY_COLUMNS}, ${REFERENCE_COLUMN}, ${isRealTime('created_at')} AS is_dated,
                 created_at >= $3 AND created_at < $4 AS is_wanted
          FROM entries WHERE ${condition}
          ORDER BY user_id, sequence LIMIT ${ENTRIES_PER_PAGE}) stretch) numbered
  WHERE is_wanted OR NOT is_dated OR place = ${ENTRIES_PER_PAGE} ORDER BY user_id, sequence`;

const OF_ONE_WALLET = readPage('user_id = $1 AND sequence > $2');
const OF_ALL_WALLETS = readPage('(user_id, sequence) > ($1, $2)');

type PageRow = EntryRow & { is_wanted: boolean; is_dated: boolean; reference: string | null };

@Injectable()
export class EntryExport {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
    private readonly expiries: Expiries,
  ) {}

  /**
   * By wallet, then oldest first. No connection is kept between pages, and a page may be empty.
   * A damaged wallet gives what can be read of it, and is added to `damaged`.
   */
  async *pages(
    userId: string | undefined,
    { startMs, endMs }: Period,
    damaged: Set<string>,
  ): AsyncGenerator<Entry[]> {
    for (const each of await this.settle(userId)) damaged.add(each);
    const statement = userId === undefined ? OF_ALL_WALLETS : OF_ONE_WALLET;
    const period = [new Date(startMs), new Date(endMs)];
    for (let after = [userId ?? '', '0']; ;) {
      const rows = await this.database.query<PageRow>(statement, [...after, ...period]);
      const last = rows.at(-1);
      if (!last) return;
      yield rows.flatMap((row) => {
        if (row.is_dated && row.reference !== null) {
          return row.is_wanted ? readEntry(row, row.reference) : [];
        }
        noteUnreadable(row.user_id);
        damaged.add(row.user_id);
        return [];
      });
      after = [last.user_id, last.sequence];
    }
  }

  private async settle(userId: string | undefined): Promise<string[]> {
    if (userId === undefined) return this.expiries.settleAll();
    try {
      await this.reader.wallet(userId);
      return [];
    } catch (error) {
      if (error instanceof DamagedWalletError) return [userId];
      throw error;
    }
  }
}
