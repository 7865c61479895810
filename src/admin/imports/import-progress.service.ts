import { Injectable } from '@nestjs/common';
import { AuditLog } from '../../audit/audit-log.service';
import type { ImportProgress } from './import.dto';

export const IMPORT_ACTION = 'import.balances';

/** What a chunk's audit record has as its `after`. */
export interface ChunkRecord {
  readonly first_row: number;
  readonly last_row: number;
  /** What this chunk added. */
  readonly new_rows: number;
  readonly credits: number;
  readonly paid?: true;
  /** How far the whole file is. */
  readonly rows_done: number;
  readonly rows: number;
}

const STALE_AFTER_MS = 30_000;

/** Progress is read from the chunks' audit records, so every instance knows it, crash or no crash. */
@Injectable()
export class ImportTracker {
  constructor(private readonly audit: AuditLog) {}

  async progress(fileId?: string): Promise<ImportProgress> {
    const [latest] = await this.audit.newest({ action: IMPORT_ACTION, subject: fileId }, 1);
    const chunk = latest?.after as ChunkRecord | undefined;
    return {
      status: latest && chunk ? statusOf(chunk, await this.audit.ageMs(latest)) : 'none',
      file_id: latest?.subject ?? null,
      rows: chunk?.rows ?? 0,
      rows_done: chunk?.rows_done ?? 0,
      actor: latest?.actor ?? null,
      updated_at: latest?.createdAt.toISOString() ?? null,
    };
  }
}

function statusOf({ rows, rows_done }: ChunkRecord, ageMs: number): string {
  if (rows_done === rows) return 'finished';
  return ageMs > STALE_AFTER_MS ? 'interrupted' : 'running';
}
