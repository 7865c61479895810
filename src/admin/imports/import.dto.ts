import { ApiProperty } from '@nestjs/swagger';

export class ImportFormat {
  /** @example 'utf-8' */
  encoding!: string;

  /** @example ',' */
  delimiter!: string;

  @ApiProperty({ enum: ['.', ','] })
  decimal_mark!: string;

  /** The column that expiries were read from, if any. */
  expiry_column!: string | null;

  /** The header's columns that the import does not read. */
  ignored_columns!: string[];
}

export class ImportedRow {
  /**
   * As a spreadsheet numbers it.
   * @example 2
   */
  row!: number;

  /** @example 'usr_123' */
  user_id!: string;

  /** @example 42 */
  credits!: number;

  /** @example 'Opening balance' */
  reason!: string;

  @ApiProperty({ format: 'date-time' })
  expires_at!: string | null;

  /** Whether the user already has this opening balance. */
  skipped!: boolean;
}

export class ImportReport {
  /** The file's rows of balances: `new_rows` plus `skipped_rows`. */
  rows!: number;

  /** The sum of the file's opening balances, each user's once. */
  credits!: number;

  /** The rows that were applied, or in a dry run would be. */
  new_rows!: number;

  /** What those rows add. */
  new_credits!: number;

  /** Rows equal to an earlier import, or to an earlier row of this file. */
  skipped_rows!: number;

  dry_run!: boolean;

  /** A digest of the file's bytes, by which to ask for its progress. */
  file_id!: string;

  format!: ImportFormat;

  /** The first 10 rows, as they were read. */
  first_rows!: ImportedRow[];
}

export class ImportProgress {
  /**
   * `none` until the file is checked and its first rows are applied. `interrupted` when nothing
   * has been applied for 30 seconds: send the file again.
   */
  @ApiProperty({ enum: ['none', 'running', 'interrupted', 'finished'] })
  status!: string;

  file_id!: string | null;

  rows!: number;

  /** Applied or skipped so far. */
  rows_done!: number;

  actor!: string | null;

  @ApiProperty({ format: 'date-time' })
  updated_at!: string | null;
}
