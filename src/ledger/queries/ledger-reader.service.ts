import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { UnavailableError } from '../../database/failures';
import { type Reach, SYSTEM } from '../commands';
import { parseId } from '../ids';
import { LedgerService } from '../ledger.service';
import { withinReach } from '../rules/checks';
import { sumOfShares, withMicros } from '../rules/shares';
import { inMs, liveGrants, readShares, type StoredShares } from '../store/rows';
import type { HoldStatus, Share } from '../wallet';
import type { Entry } from './entries';
import { type HistoryFilter, readHistory } from './read-history';

export type { Entry, HistoryFilter };

export interface WalletState {
  /** The part of the wallet's transaction and hold ids that names it. */
  readonly reference: string;
  readonly balanceMicros: bigint;
  readonly heldMicros: bigint;
  readonly suspended: boolean;
  /** Soonest expiry first. Past 1,000, the last one stands for all that expire then or later. */
  readonly grants: readonly Share[];
  readonly createdAtMs: number;
}

interface WalletRow {
  reference: string;
  balance_micros: string;
  held_micros: string;
  expiring_micros: string;
  suspended: boolean;
  grants: StoredShares;
  created_at_ms: number;
  next_due_ms: number | null;
  now_ms: number;
}

const MAX_GRANTS_LISTED = 1000;

const READ_WALLET = {
  name: 'read_wallet',
  text: `
  SELECT reference, balance_micros, held_micros, expiring_micros, suspended,
         CASE WHEN expiring_micros > 0 THEN ${liveGrants('user_id = $1', `${MAX_GRANTS_LISTED}`)} END AS grants,
         ${inMs('created_at')} AS created_at_ms, ${inMs('next_due_at')} AS next_due_ms,
         ${inMs('ledger_now()')} AS now_ms
  FROM wallets WHERE user_id = $1`,
};

const READ_HOLD = `
  SELECT status, holds.feature, holds.product, held_micros, ${inMs('expires_at')} AS expires_at_ms
  FROM holds JOIN entries USING (user_id, sequence)
  WHERE user_id = $1 AND sequence = $2 AND tag IS NOT DISTINCT FROM $3`;

interface HoldRow {
  status: HoldStatus;
  feature: string;
  product: string | null;
  held_micros: string;
  expires_at_ms: number;
}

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
        grants: listGrants(row),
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
      ? await this.database.query<HoldRow>(READ_HOLD, [userId, place.sequence, place.tag])
      : [];
    const hold = row && {
      status: row.status,
      feature: row.feature,
      product: row.product ?? undefined,
      heldMicros: BigInt(row.held_micros),
      expiresAtMs: row.expires_at_ms,
    };
    return withinReach(hold, reach, 'hold');
  }
}

function listGrants(row: WalletRow): Share[] {
  const grants = readShares(row.grants);
  const last = grants.length === MAX_GRANTS_LISTED ? grants.pop() : undefined;
  if (last) grants.push(withMicros(last, BigInt(row.expiring_micros) - sumOfShares(grants)));
  return grants;
}

function isDue({ next_due_ms }: WalletRow, timeMs: number): boolean {
  return next_due_ms !== null && next_due_ms <= timeMs;
}
