import { Injectable } from '@nestjs/common';
import { Database } from '../../../database/database';
import { knownDamagedWallets } from '../../damage';
import { inMs } from '../../store/rows';
import { Expiries } from '../expiries.service';

const WALLETS_PER_STEP = 100;

/** A small ledger is opened within its first report. A large one is left to the background. */
const PATIENCE_MS = 2000;

const FIND_UNOPENED = `
  SELECT user_id FROM wallets WHERE NOT is_opened AND user_id <> ALL($1::text[])
  ORDER BY user_id LIMIT ${WALLETS_PER_STEP}`;

const HAS_WRITTEN = 'SELECT 1 FROM movement_totals LIMIT 1';

// 1.0.0 may have served for a while after the migration.
const READ_START = `
  SELECT ceil(greatest(${inMs('migrated_at')}, ${inMs('last_at')} + 1)) AS start_ms
  FROM finance_migration, (SELECT max(last_entry_at) AS last_at FROM openings) newest
  WHERE last_at IS NOT NULL`;

export interface ReportsStart {
  /** Absent if 1.0.0 wrote no entry. */
  readonly startMs?: number;
  readonly damagedUserIds: string[];
}

/** Gives the wallets that only 1.0.0 has written their paid and promotional pools. */
@Injectable()
export class Openings {
  constructor(
    private readonly database: Database,
    private readonly expiries: Expiries,
  ) {}

  /**
   * A step of the background job, which says whether more may be left. It waits for this release's
   * first write, since its own would shut out the instances of 1.0.0.
   */
  async openIdle(): Promise<boolean> {
    const [hasWritten] = await this.database.query(HAS_WRITTEN);
    return hasWritten !== undefined && this.openSome(knownDamagedWallets());
  }

  /** When zoned and paid figures start. That is known only once every wallet is opened. */
  async start(): Promise<ReportsStart | 'unfinished'> {
    const deadlineMs = performance.now() + PATIENCE_MS;
    const damagedUserIds: string[] = [];
    while (await this.openSome(damagedUserIds)) {
      if (performance.now() > deadlineMs) return 'unfinished';
    }
    const [row] = await this.database.query<{ start_ms: number }>(READ_START);
    return { startMs: row?.start_ms, damagedUserIds };
  }

  /** Passes over the wallets in `damaged`, and adds those that it finds so. */
  private async openSome(damaged: string[]): Promise<boolean> {
    const rows = await this.database.query<{ user_id: string }>(FIND_UNOPENED, [damaged]);
    const userIds = rows.map((row) => row.user_id);
    if (userIds.length > 0) damaged.push(...(await this.expiries.settle(userIds, 'openPools')));
    return userIds.length === WALLETS_PER_STEP;
  }
}
