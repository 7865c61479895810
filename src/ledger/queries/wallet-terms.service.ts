import { Injectable } from '@nestjs/common';
import { periodAt } from '../../common/periods';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { knownDamagedWallets } from '../damage';
import { CAPS_AT_HAND } from '../store/at-hand';
import { inMs, readPeriods } from '../store/rows';
import { ALLOWANCE_COLUMNS, type AllowanceRow, readAllowance } from '../store/tables/allowances';
import { CAP_COLUMNS, type CapRow, readCap } from '../store/tables/caps';
import { type AllowanceState, type CapState, EACH_MEMBER, type Terms } from '../terms';
import { LedgerReader } from './ledger-reader.service';

const BUCKET = `CASE WHEN cap.member = '${EACH_MEMBER}' THEN $3 ELSE '' END`;

const READ_CAPS = `
  SELECT ${CAP_COLUMNS}, coalesce(copy.periods, total.periods) AS periods,
         ${inMs('(SELECT ledger_now())')} AS now_ms
  FROM caps cap
  LEFT JOIN cap_totals total
    ON total.user_id = cap.user_id AND total.name = cap.name AND total.member = ${BUCKET}
  LEFT JOIN ${CAPS_AT_HAND} copy
    ON copy.user_id = cap.user_id AND copy.name = cap.name AND ${BUCKET} = ''
  WHERE cap.user_id = $1 AND ($2::text IS NULL OR cap.name = $2) ORDER BY cap.name`;

const READ_ALLOWANCES = `
  SELECT ${ALLOWANCE_COLUMNS}, (
    SELECT remaining_micros FROM grants WHERE user_id = $1 AND sequence = grant_sequence
  ) AS left_micros
  FROM allowances WHERE user_id = $1 AND ($2::text IS NULL OR name = $2) AND NOT is_deleted
  ORDER BY name`;

type CapStateRow = CapRow & { now_ms: number };
type AllowanceStateRow = AllowanceRow & { left_micros: string | null };

function toCap(row: CapStateRow): CapState {
  const cap = readCap(row);
  const { startMs, endMs } = periodAt(cap, row.now_ms);
  const current = readPeriods(row.periods ?? []).find((period) => period.startMs === startMs);
  return { ...cap, spentMicros: current?.spentMicros ?? 0n, resetsAtMs: endMs };
}

const toAllowance = (row: AllowanceStateRow): AllowanceState => ({
  ...readAllowance(row),
  leftMicros: BigInt(row.left_micros ?? 0),
});

const FIND_MARKED = `
  SELECT user_id FROM wallets
  WHERE terms -> 'refill' ? 'isMarked' AND user_id <> ALL($2::text[]) AND user_id > $3
  ORDER BY user_id LIMIT $1`;

/** A wallet's caps, allowances and alerts. Whatever is due takes effect first. */
@Injectable()
export class WalletTerms {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
  ) {}

  /** A cap for each member shows what `member` has spent: by default, charges that name none. */
  async caps(userId: string, member = ''): Promise<CapState[]> {
    await this.reader.wallet(userId);
    return (await this.database.query<CapStateRow>(READ_CAPS, [userId, null, member])).map(toCap);
  }

  async allowances(userId: string): Promise<AllowanceState[]> {
    await this.reader.wallet(userId);
    const rows = await this.database.query<AllowanceStateRow>(READ_ALLOWANCES, [userId, null]);
    return rows.map(toAllowance);
  }

  /** For a transaction that has locked the wallet. */
  async capIn(session: Session, userId: string, name: string): Promise<CapState | undefined> {
    const [row] = await session.query<CapStateRow>(READ_CAPS, [userId, name, '']);
    return row && toCap(row);
  }

  /** For a transaction that has locked the wallet. */
  async allowanceIn(session: Session, userId: string, name: string) {
    const [row] = await session.query<AllowanceStateRow>(READ_ALLOWANCES, [userId, name]);
    return row && toAllowance(row);
  }

  /** The wallet's own threshold for `balance.low`, if it has one. */
  async lowBalanceMicros(userId: string): Promise<bigint | undefined> {
    const [row] = await this.database.query<{ terms: Terms | null }>(
      'SELECT terms FROM wallets WHERE user_id = $1',
      [userId],
    );
    const micros = row?.terms?.lowBalanceMicros;
    return micros === undefined ? undefined : BigInt(micros);
  }

  /** Wallets whose automatic top-up has news, in order of id. `takeRefillMark` takes one off this list. */
  async markedForRefill(limit: number, afterUserId: string): Promise<string[]> {
    const values = [limit, knownDamagedWallets(), afterUserId];
    const rows = await this.database.query<{ user_id: string }>(FIND_MARKED, values);
    return rows.map((row) => row.user_id);
  }
}
