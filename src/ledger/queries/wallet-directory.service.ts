import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { Expiries } from './expiries.service';
import { idsMeantBy, resembles } from './similar-ids';
import { isRealTime, noteUnreadable } from './unreadable';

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
  /** Its other fields cannot be trusted. */
  readonly isDamaged: boolean;
}

// PostgreSQL plans this with the values at hand, so each filter that is set gets its index.
const READ_PAGE = `
  SELECT user_id, balance_micros, held_micros, suspended, created_at,
         ${isRealTime('created_at')} AS is_readable, next_due_at <= (SELECT ledger_now()) AS is_due
  FROM wallets
  WHERE user_id > $1 AND ($2::text IS NULL OR starts_with(user_id, $2))
    AND ($3::boolean IS NULL OR in_debt = $3) AND ($4::boolean IS NULL OR suspended = $4)
  ORDER BY user_id LIMIT $5`;

const MAX_SIMILAR = 10;

const neighbours = (comparison: string, order: string) => `(
  SELECT user_id, NULL::bigint FROM wallets WHERE lower(user_id) ${comparison} lower($2 COLLATE "C")
  ORDER BY lower(user_id) ${order} LIMIT ${MAX_SIMILAR})`;

// A bounded number of steps in one index: each guess, then the ids that sort next to the given one.
const READ_SIMILAR = `
  (SELECT user_id, min(place) AS place
   FROM unnest($1::text[]) WITH ORDINALITY AS guess (id, place)
   JOIN wallets ON lower(user_id) = lower(guess.id COLLATE "C") GROUP BY user_id
   ORDER BY place, user_id LIMIT ${MAX_SIMILAR + 1})
  UNION ALL ${neighbours('>', 'ASC')} UNION ALL ${neighbours('<', 'DESC')}
  ORDER BY place, user_id`;

interface WalletRow {
  user_id: string;
  balance_micros: string;
  held_micros: string;
  suspended: boolean;
  created_at: Date;
  is_readable: boolean;
  is_due: boolean | null;
}

/** Which wallets there are. */
@Injectable()
export class WalletDirectory {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  async has(userId: string): Promise<boolean> {
    const rows = await this.database.query('SELECT 1 FROM wallets WHERE user_id = $1', [userId]);
    return rows.length > 0;
  }

  /** The ids of wallets that someone who gave this id may have meant, likeliest first. */
  async similarTo(id: string): Promise<string[]> {
    const [, rows] = await this.database.transaction((session) =>
      session.pipeline(() => [
        // Without statistics of the index, the planner expects many matches and bets on a scan.
        session.query('SET LOCAL enable_seqscan = off'),
        session.query<{ user_id: string; place: string | null }>(READ_SIMILAR, [
          idsMeantBy(id),
          id,
        ]),
      ]),
    );
    const similar = rows
      .filter(({ user_id, place }) => user_id !== id && (place !== null || resembles(id, user_id)))
      .map(({ user_id }) => user_id);
    return [...new Set(similar)].slice(0, MAX_SIMILAR);
  }

  /** In the order of their user ids. */
  async list(filter: WalletFilter, limit: number): Promise<ListedWallet[]> {
    const { after = '', prefix, inDebt, suspended } = filter;
    const { rows, damaged } = await this.readSettled([after, prefix, inDebt, suspended, limit]);
    for (const row of rows) if (!row.is_readable) noteUnreadable(row.user_id);
    return rows.map((row) => ({
      userId: row.user_id,
      balanceMicros: BigInt(row.balance_micros),
      heldMicros: BigInt(row.held_micros),
      suspended: row.suspended,
      createdAtMs: Number(row.created_at),
      isDamaged: !row.is_readable || damaged.includes(row.user_id),
    }));
  }

  /** An expired hold can lift a wallet out of debt and off the page, which lets another one on. */
  private async readSettled(values: unknown[]) {
    const settled = new Set<string>();
    const damaged: string[] = [];
    for (;;) {
      const rows = await this.database.query<WalletRow>(READ_PAGE, values);
      const due = rows
        .filter((row) => row.is_due && !settled.has(row.user_id))
        .map((row) => row.user_id);
      if (due.length === 0) return { rows, damaged };
      damaged.push(...(await this.expiries.settle(due)));
      for (const userId of due) settled.add(userId);
    }
  }
}

export async function hasWallets(session: Session): Promise<boolean> {
  return (await session.query('SELECT 1 FROM wallets LIMIT 1')).length > 0;
}
