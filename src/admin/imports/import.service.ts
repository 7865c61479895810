import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { recordAudit } from '../../audit/record-audit';
import type { StaffRequest } from '../../auth/caller';
import { toCredits } from '../../common/amounts';
import { Lane } from '../../database/lane';
import { ApiError } from '../../http/api-error';
import { LedgerService } from '../../ledger/ledger.service';
import { originOf } from '../../api/commands';
import { BalanceFile, type OpeningBalance } from './balance-file';
import { checkFile, type Plan } from './check-file';
import { type ChunkRecord, IMPORT_ACTION } from './import-progress.service';
import type { ImportReport } from './import.dto';
import type { ImportInput } from './import.input';
import { newAmong, sumMicros, toCommands } from './ledger-rows';

/** How far one chunk takes its file. */
interface Step {
  readonly fileId: string;
  readonly rowsBefore: number;
  readonly rowsDone: number;
  readonly rows: number;
}

@Injectable()
export class BalanceImport {
  private readonly lane = new Lane({ width: 1, maxWaiting: 8 });

  constructor(private readonly ledger: LedgerService) {}

  /** Imports take turns, and a body is not read before its turn, so memory holds one file at most. */
  async submit(
    request: StaffRequest,
    options: ImportInput,
    readFile: () => Promise<Buffer>,
  ): Promise<ImportReport> {
    if (this.lane.isFull) {
      const message = 'Too many imports are waiting on this instance';
      throw new ApiError('overloaded', { message, retryAfterSeconds: 30 });
    }
    return this.lane.run(async () => this.run(request, options, await readFile()));
  }

  private async run(
    request: StaffRequest,
    options: ImportInput,
    bytes: Buffer,
  ): Promise<ImportReport> {
    const fileId = hash('sha256', bytes);
    const file = await BalanceFile.open(bytes, options);
    const plan = await checkFile(this.ledger, originOf(request), file);
    const { newRows, newMicros } = options.dry_run
      ? plan
      : await this.apply(request, file, fileId, plan);
    return {
      rows: plan.rows,
      credits: toCredits(plan.totalMicros),
      new_rows: newRows,
      new_credits: toCredits(newMicros),
      skipped_rows: plan.rows - newRows,
      dry_run: options.dry_run ?? false,
      file_id: fileId,
      format: file.format,
      first_rows: plan.firstRows,
    };
  }

  /** It goes on if the caller leaves. The ledger, not the plan, keeps a row from applying twice. */
  private async apply(request: StaffRequest, file: BalanceFile, fileId: string, plan: Plan) {
    const applied = { newRows: 0, newMicros: 0n };
    let rowsDone = plan.rows - plan.newRows;
    let index = 0;
    for await (const chunk of file.chunks()) {
      const rowsBefore = rowsDone;
      rowsDone += plan.newByChunk[index++] ?? 0;
      if (rowsDone === rowsBefore) continue;
      const step = { fileId, rowsBefore, rowsDone, rows: plan.rows };
      const fresh = await this.applyChunk(request, chunk, step).catch((error: unknown) => {
        throw afterProgress(error, applied.newRows);
      });
      applied.newRows += fresh.length;
      applied.newMicros += sumMicros(fresh);
    }
    return applied;
  }

  private applyChunk(request: StaffRequest, chunk: OpeningBalance[], step: Step) {
    return this.ledger.transaction(async (ledger) => {
      const fresh = newAmong(chunk, await ledger.applyAll(toCommands(chunk, originOf(request))));
      const addedMicros = sumMicros(fresh);
      const after: ChunkRecord = {
        first_row: chunk[0]?.row ?? 0,
        last_row: chunk.at(-1)?.row ?? 0,
        new_rows: fresh.length,
        credits: toCredits(addedMicros),
        paid: chunk[0]?.isPaid || undefined,
        rows_done: step.rowsDone,
        rows: step.rows,
      };
      await recordAudit(ledger.session, request, {
        action: IMPORT_ACTION,
        subject: step.fileId,
        reason: 'Opening balances',
        before: { rows_done: step.rowsBefore },
        after,
        addedMicros,
      });
      return fresh;
    });
  }
}

/** A row that passed the check can still be refused, if time or another import overtook it. */
function afterProgress(error: unknown, appliedRows: number): unknown {
  if (!(error instanceof ApiError) || appliedRows === 0) return error;
  const message = `${error.message}. ${appliedRows} earlier rows are applied; mend it and send the file again`;
  return new ApiError(error.code, { ...error.details, message });
}
