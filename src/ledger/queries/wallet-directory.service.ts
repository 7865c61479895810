import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { Expiries } from './expiries.service';

export interface WalletFilter {
  /** The user id before the page. */
  readonly after?: string;
  readonly prefix?: string;
  readonly inDebt?: boolean;
  readonly suspended?: boolean;
}

export interface ListedWallet {
  readonly userId: string;
  readonly balanceMicros: bigint;
  readonly heldMicros: bigint;
  readonly suspended: boolean;
  readonly createdAtMs: number;
}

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

/** Which wallets there are. */
@Injectable()
export class WalletDirectory {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  async has(userId: string): Promise<boolean> {
    const rows = await this.database.query('SELECT FROM wallets WHERE user_id = $1', [userId]);
    return rows.length > 0;
  }

  /** In the order of their user ids. */
  async list(filter: WalletFilter, limit: number): Promise<ListedWallet[]> {
    const { after = '', prefix, inDebt, suspended } = filter;
    const rows = await this.readSettled([after, prefix, inDebt, suspended, limit]);
    return rows.map((row) => ({
      userId: row.user_id,
      balanceMicros: BigInt(row.balance_micros),
      heldMicros: BigInt(row.held_micros),
      suspended: row.suspended,
      createdAtMs: Number(row.created_at),
    }));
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

export async function hasWallets(session: Session): Promise<boolean> {
  return (await session.query('SELECT FROM wallets LIMIT 1')).length > 0;
}
