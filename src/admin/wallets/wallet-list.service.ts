import { Injectable } from '@nestjs/common';
import { toCredits } from '../../common/amounts';
import { Database } from '../../database/database';
import { toPage } from '../../http/paging';
import { decodeCursor, encodeCursor } from '../cursors';
import { Expiries } from '../../ledger/queries/expiries.service';
import type { WalletPage, WalletSummary } from './wallets.dto';
import type { WalletListInput } from './wallets.input';

// PostgreSQL plans this with the values at hand, so each filter that is set gets its index.
const READ_PAGE = `
  SELECT user_id, balance_micros, held_micros, suspended, created_at, next_due_at,
         (SELECT ledger_now()) AS now
  FROM wallets
  WHERE user_id > $1 AND ($2::text IS NULL OR starts_with(user_id, $2))
    AND ($3::boolean IS NULL OR in_debt = $3) AND ($4::boolean IS NULL OR suspended = $4)
  ORDER BY user_id LIMIT $5`;

interface WalletRow {
  user_id: string;
  balance_micros: string;
  held_micros: string;
  suspended: boolean;
  created_at: Date;
  next_due_at: Date | null;
  now: Date;
}

@Injectable()
export class WalletList {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  async page({ limit, cursor, prefix, in_debt, suspended }: WalletListInput): Promise<WalletPage> {
    const [after] = cursor === undefined ? [''] : decodeCursor(cursor, 1);
    const rows = await this.readSettled([after, prefix, in_debt, suspended, limit + 1]);
    return toPage(rows.map(toWalletSummary), limit, ({ user_id }) => encodeCursor(user_id));
  }

  /** An expired hold can lift a wallet out of debt and off the page, which lets another one on. */
  private async readSettled(values: unknown[]): Promise<WalletRow[]> {
    const settled = new Set<string>();
    for (;;) {
      const rows = await this.database.query<WalletRow>(READ_PAGE, values);
      const due = rows
        .filter((row) => row.next_due_at && row.next_due_at <= row.now && !settled.has(row.user_id))
        .map((row) => row.user_id);
      if (due.length === 0) return rows;
      await this.expiries.settle(due);
      for (const userId of due) settled.add(userId);
    }
  }
}

function toWalletSummary(row: WalletRow): WalletSummary {
  return {
    user_id: row.user_id,
    balance: toCredits(BigInt(row.balance_micros)),
    held: toCredits(BigInt(row.held_micros)),
    suspended: row.suspended,
    created_at: row.created_at.toISOString(),
  };
}
