import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import type { Origin } from '../../ledger/commands';
import type { LedgerService } from '../../ledger/ledger.service';
import type { BalanceFile, OpeningBalance } from './balance-file';
import { BadRows } from './faults';
import type { ImportedRow } from './import.dto';
import { newAmong, sumMicros, toCommands } from './ledger-rows';
import { SeenUsers } from './seen-users';

const PREVIEW_ROWS = 10;

/** What checking a file found. */
export interface Plan {
  rows: number;
  totalMicros: bigint;
  newRows: number;
  newMicros: bigint;
  readonly firstRows: ImportedRow[];
  /** How many new rows each chunk has. */
  readonly newByChunk: number[];
}

/** Tries every row against the file's other rows and the ledger, and saves nothing. */
export async function checkFile(
  ledger: LedgerService,
  origin: Origin,
  file: BalanceFile,
): Promise<Plan> {
  const plan: Plan = {
    rows: 0,
    totalMicros: 0n,
    newRows: 0,
    newMicros: 0n,
    firstRows: [],
    newByChunk: [],
  };
  const seen = new SeenUsers();
  const badRows = new BadRows();
  for await (const chunk of file.chunks(badRows.report)) {
    const distinct = chunk.filter((balance) => seen.isFirst(balance, badRows.report));
    const outcomes = await ledger.preview(toCommands(distinct, origin));
    const fresh = newAmong(distinct, outcomes, badRows.report);
    if (badRows.hasMoreThanListed) break;
    for (const balance of chunk.slice(0, PREVIEW_ROWS - plan.firstRows.length)) {
      plan.firstRows.push(toImportedRow(balance, !fresh.includes(balance)));
    }
    plan.rows += chunk.length;
    plan.totalMicros += sumMicros(distinct);
    plan.newRows += fresh.length;
    plan.newMicros += sumMicros(fresh);
    plan.newByChunk.push(fresh.length);
  }
  badRows.throwIfAny();
  return plan;
}

function toImportedRow(balance: OpeningBalance, skipped: boolean): ImportedRow {
  const { row, userId, amountMicros, reason, expiresAtMs } = balance;
  return {
    row,
    user_id: userId,
    credits: toCredits(amountMicros),
    reason,
    expires_at: expiresAtMs === undefined ? null : formatTime(expiresAtMs),
    skipped,
  };
}
