import { ApiError } from '../../../http/api-error';
import { cellError, fileError, quoted, RowError } from '../faults';
import { decodeFile } from './encoding';
import { type Column, findHeader, type Header } from './header';
import { countInFooter, isRule, readPrintedRows } from './printed-table';
import { type CsvRecord, readRecords, strayQuote } from './records';

export const MAX_ROWS = 200_000;

/** A spreadsheet's height, which bounds the empty rows too. */
const MAX_ROW_NUMBER = 1_048_576;

/** What ends a table that was copied from a chat or a ticket. */
const CODE_FENCE = '```';

export interface SheetRow extends Readonly<Record<Column, string>> {
  readonly row: number;
  readonly cells: readonly string[];
  /** Set if its values may lie in the wrong columns. */
  readonly misshapen?: RowError;
}

/** East Asian keyboards type digits and signs in a second, wide form. */
const inHalfWidth = (cell: string) => cell.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));

/** A file as rows of text. It keeps only the bytes, and parses them again for each reading. */
export class Sheet {
  private constructor(
    readonly encoding: string,
    readonly header: Header,
    private readonly body: Buffer,
  ) {}

  static async open(bytes: Buffer, namedEncoding?: string, expiryColumn?: string): Promise<Sheet> {
    if (bytes.length === 0) throw fileError('The file is empty; send the CSV as the request body');
    const { encoding, text } = await decodeFile(bytes, namedEncoding);
    const header = await findHeader(text, expiryColumn);
    // Some Windows tools end a file with Ctrl-Z.
    const body = text.subarray(header.endByte, text.at(-1) === 0x1a ? -1 : undefined);
    return new Sheet(encoding, header, body);
  }

  /** The rows that are not empty, a few at a time. */
  async *rows(): AsyncGenerator<SheetRow[]> {
    const { delimiter, bars, row: headerRow } = this.header;
    const source = bars
      ? readPrintedRows(this.body, bars, headerRow)
      : readRecords(this.body, delimiter, headerRow);
    let count = 0;
    let footer: { row: number; count: number } | undefined;
    for await (const records of source) {
      const filled: CsvRecord[] = [];
      for (const record of records) {
        const values = record.cells.filter((cell) => cell.trim() !== '');
        if (values.length === 0 || values.every(isRule) || values.join() === CODE_FENCE) continue;
        const isLone = values.length === 1;
        const counted = isLone ? countInFooter(values.join()) : undefined;
        if (counted !== undefined) footer = { row: record.row, count: counted };
        else if (!footer) filled.push(record);
        // A prompt or a timing may follow the footer, but no row may be lost there.
        else if (!isLone)
          throw fileError(`Row ${record.row} follows the table's end; send one table`);
      }
      count += filled.length;
      if (count > MAX_ROWS || (records.at(-1)?.row ?? 0) > MAX_ROW_NUMBER) {
        const message = 'The file has more than 200,000 rows; split it';
        throw new ApiError('payload_too_large', { message });
      }
      yield filled.map((record) => this.toRow(record));
    }
    if (count === 0) throw fileError('The file has no rows below its header');
    if (footer && footer.count !== count) {
      const cause = 'some are lost, or a value has several lines';
      throw fileError(
        `Row ${footer.row} counts ${footer.count} rows, but ${count} stand above it: ${cause}`,
      );
    }
  }

  private toRow(record: CsvRecord): SheetRow {
    const { places } = this.header;
    const cell = (column: Column) => record.cells[places[column]]?.trim() ?? '';
    return {
      row: record.row,
      cells: record.cells,
      misshapen: this.shapeFault(record),
      user_id: cell('user_id'),
      credits: inHalfWidth(cell('credits')),
      reason: cell('reason'),
      expires_at: inHalfWidth(cell('expires_at')),
    };
  }

  /** A missing quote moves values into other columns or rows, where they may still look good. */
  private shapeFault({ row, cells }: CsvRecord): RowError | undefined {
    const { names, places, delimiter } = this.header;
    // The parser keeps the opening quote of a cell whose closing quote it found out of place.
    if (cells.some((cell) => cell.startsWith('"') && /[\r\n]/.test(cell))) throw strayQuote(row);

    const next = places.credits + 1;
    if (delimiter === ',' && (cells.length !== names.length || !names[next])) {
      const joined = `${cells[places.credits]},${cells[next]}`;
      if (/^\$?\d+,\d+(\.\d+)?$/.test(joined)) {
        const cause = `${quoted(joined)} is split at its comma; put the amount in quotes`;
        return cellError(row, 'credits', cause);
      }
    }
    if (cells.length > names.length && cells.slice(names.length).some((cell) => cell !== '')) {
      const fix = `put a value that holds ${quoted(delimiter)} in quotes`;
      return new RowError(row, `Row ${row} has more cells than the header has columns; ${fix}`);
    }
    return undefined;
  }
}
