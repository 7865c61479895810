import { ApiError } from '../../http/api-error';
import type { ErrorCode } from '../../http/error-catalogue';

const MAX_LISTED = 100;

/** What is wrong with a cell, as the end of a sentence that starts with its text. */
export class CellFault extends Error {}

/** A fault of one row, which leaves the others readable. */
export class RowError extends ApiError {
  constructor(
    readonly row: number,
    message: string,
    column?: string,
    code: ErrorCode = 'invalid_request',
  ) {
    super(code, { param: column, message });
  }
}

export type Report = (error: RowError) => void;

export const stopAtFirst: Report = (error) => {
  throw error;
};

/** Gathers a file's bad rows, so that one round of mending is enough. */
export class BadRows {
  private readonly errors: RowError[] = [];

  readonly report: Report = (error) => this.errors.push(error);

  get hasMoreThanListed(): boolean {
    return this.errors.length > MAX_LISTED;
  }

  /** One error for all, with the code and the column of the first. */
  throwIfAny(): void {
    const listed = this.errors.toSorted((left, right) => left.row - right.row).slice(0, MAX_LISTED);
    const [first] = listed;
    if (!first) return;
    const lines = listed.map(({ message }) => message);
    if (this.hasMoreThanListed)
      lines.push(`These are the first ${MAX_LISTED} faults; there are more`);
    const bad_rows = listed.map(({ row, details, message }) => ({
      row,
      column: details.param ?? null,
      message,
    }));
    throw new ApiError(first.code, {
      param: first.details.param,
      message: lines.join('\n'),
      fields: { bad_rows },
    });
  }
}

export function fileError(message: string): ApiError {
  return new ApiError('invalid_request', { message });
}

export function cellError(row: number, column: string, cause: string, code?: ErrorCode): RowError {
  return new RowError(row, `Row ${row}, column ${column}: ${cause}`, column, code);
}

/** A cell's text for a message: short, and with its control characters spelt out. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text);
}
