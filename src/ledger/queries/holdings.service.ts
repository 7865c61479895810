import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { inMs } from '../store/rows';
import { type Entry, ENTRY_COLUMNS, type EntryRow, readEntry, REFERENCE_COLUMN } from './entries';

/** An open hold, or a grant with an expiry and something left. */
export interface Holding {
  /** The entry that made it. */
  readonly entry: Entry;
  /** What is held, or what is left. */
  readonly micros: bigint;
  readonly expiresAtMs: number;
}

const soonest = (amount: string, source: string) => `
  SELECT entry.*, micros, ${inMs('expires_at')} AS expires_at_ms
  FROM (SELECT sequence, ${amount} AS micros, expires_at FROM ${source}
        ORDER BY expires_at, sequence LIMIT $2) live,
    LATERAL (SELECT ${ENTRY_COLUMNS}, ${REFERENCE_COLUMN} FROM entries
             WHERE user_id = $1 AND sequence = live.sequence LIMIT 1) entry
  ORDER BY expires_at, live.sequence`;

const READ_HOLDS = soonest('held_micros', `holds WHERE user_id = $1 AND status = 'open'`);
const READ_GRANTS = soonest('remaining_micros', 'grants WHERE user_id = $1');

type HoldingRow = EntryRow & { reference: string; micros: string; expires_at_ms: number };

/** Soonest expiry first. Read the wallet before, which lets what is due take effect. */
@Injectable()
export class Holdings {
  constructor(private readonly database: Database) {}

  openHolds(userId: string, limit: number): Promise<Holding[]> {
    return this.read(READ_HOLDS, userId, limit);
  }

  liveGrants(userId: string, limit: number): Promise<Holding[]> {
    return this.read(READ_GRANTS, userId, limit);
  }

  private async read(sql: string, userId: string, limit: number): Promise<Holding[]> {
    return (await this.database.queryOf<HoldingRow>(userId, sql, [userId, limit])).map((row) => ({
      entry: readEntry(row, row.reference),
      micros: BigInt(row.micros),
      expiresAtMs: row.expires_at_ms,
    }));
  }
}
