import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import { type Reach, SYSTEM } from '../commands';
import { parseId } from '../ids';
import { LedgerService } from '../ledger.service';
import { withinReach } from '../rules/checks';
import {
  HOLD_COLUMNS,
  type HoldRow,
  inMs,
  liveGrantsOf,
  readHold,
  readShares,
  type StoredShares,
} from '../store/rows';
import type { Share } from '../wallet';
import type { Entry } from './entries';
import { type HistoryFilter, readHistory } from './read-history';

export type { Entry, HistoryFilter };

export interface WalletState {
  /** The part of the wallet's transaction and hold ids that names it. */
  readonly reference: string;
  readonly balanceMicros: bigint;
  readonly heldMicros: bigint;
  readonly suspended: boolean;
  /** Soonest expiry first. */
  readonly grants: readonly Share[];
  readonly createdAtMs: number;
}

interface WalletRow {
  reference: string;
  balance_micros: string;
  held_micros: string;
  suspended: boolean;
  grants: StoredShares;
  created_at_ms: number;
  next_due_ms: number | null;
  now_ms: number;
}

const READ_WALLET = {
  name: 'read_wallet',
  text: `
  SELECT reference, balance_micros, held_micros, suspended,
         CASE WHEN expiring_micros > 0 THEN ${liveGrantsOf('$1')} END AS grants,
         ${inMs('created_at')} AS created_at_ms, ${inMs('next_due_at')} AS next_due_ms,
         ${inMs('ledger_now()')} AS now_ms
  FROM wallets WHERE user_id = $1`,
};

/** Reads of one wallet. Whatever is due takes effect first, so no read depends on the sweeper. */
@Injectable()
export class LedgerReader {
  constructor(
    private readonly database: Database,
    private readonly ledger: LedgerService,
  ) {}

  /** `undefined` for a user whom the ledger has never seen. */
  async wallet(userId: string): Promise<WalletState | undefined> {
    let [row] = await this.database.readByKey<WalletRow>(READ_WALLET, [userId]);
    if (row && isDue(row, row.now_ms)) {
      const askedAtMs = row.now_ms;
      await this.ledger.submit({ kind: 'catchUp', userId, origin: SYSTEM });
      [row] = await this.database.readByKey<WalletRow>(READ_WALLET, [userId]);
      if (row && isDue(row, askedAtMs))
        throw new UnavailableError(new Error('The clock went back'));
    }
    return (
      row && {
        reference: row.reference,
        balanceMicros: BigInt(row.balance_micros),
        heldMicros: BigInt(row.held_micros),
        suspended: row.suspended,
        grants: readShares(row.grants),
        createdAtMs: row.created_at_ms,
      }
    );
  }

  /** A page of entries, newest first. A cursor is the id of the entry before the page. */
  async history(
    userId: string,
    { cursor, ...filter }: HistoryFilter & { cursor?: string },
  ): Promise<{ entries: Entry[]; nextCursor: string | null } | 'invalid_cursor'> {
    const wallet = await this.wallet(userId);
    const place = cursor === undefined ? undefined : parseId('txn', cursor);
    if (cursor !== undefined && (!place || place.reference !== wallet?.reference)) {
      return 'invalid_cursor';
    }
    if (!wallet) return { entries: [], nextCursor: null };
    const found = await readHistory(
      this.database,
      { userId, reference: wallet.reference, beforeSequence: place?.sequence },
      { ...filter, limit: filter.limit + 1 },
    );
    const entries = found.slice(0, filter.limit);
    return { entries, nextCursor: (found.length > filter.limit && entries.at(-1)?.id) || null };
  }

  async hold(userId: string, holdId: string, reach?: Reach) {
    const place = parseId('hold', holdId);
    const isOwn = place && place.reference === (await this.wallet(userId))?.reference;
    const [row] = isOwn
      ? await this.database.query<HoldRow>(
          `SELECT ${HOLD_COLUMNS} FROM holds WHERE user_id = $1 AND sequence = $2`,
          [userId, place.sequence],
        )
      : [];
    return withinReach(row && readHold(row), reach, 'hold_not_found');
  }
}

function isDue({ next_due_ms }: WalletRow, timeMs: number): boolean {
  return next_due_ms !== null && next_due_ms <= timeMs;
}
