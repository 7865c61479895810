import { reason as reasonType } from '../../http/input/field-types';
import { type DecimalMark, decimalMarkShownBy, readAmount } from './cells/amount.cell';
import { type DateOrder, dateOrderShownBy, readExpiry } from './cells/expiry.cell';
import { isNull } from './cells/null.cell';
import { readUserId } from './cells/user-id.cell';
import { Convention } from './columns/convention';
import { LongIds } from './columns/long-ids';
import { UnnamedExpiry } from './columns/unnamed-expiry';
import { cellError, CellFault, quoted, type Report, RowError, stopAtFirst } from './faults';
import { type Column, REQUIRED } from './file/header';
import { Sheet, type SheetRow } from './file/sheet';
import type { ImportFormat } from './import.dto';
import type { ImportInput } from './import.input';

/** One transaction's rows: their wallets stay locked for only tens of milliseconds. */
export const ROWS_PER_CHUNK = 250;

export interface OpeningBalance {
  readonly row: number;
  readonly userId: string;
  readonly amountMicros: bigint;
  readonly reason: string;
  readonly expiresAtMs?: number;
  readonly isPaid?: boolean;
}

/** The opening balances in a file, however it was saved. */
export class BalanceFile {
  private readonly decimalMark: Convention<DecimalMark>;
  private readonly dateOrder: Convention<DateOrder>;
  private readonly longIds = new LongIds();

  private constructor(
    private readonly sheet: Sheet,
    private readonly options: ImportInput,
  ) {
    this.decimalMark = new Convention('decimal mark', decimalMarkShownBy, options.decimal_mark);
    this.dateOrder = new Convention('date order', dateOrderShownBy, options.date_order);
  }

  static async open(bytes: Buffer, options: ImportInput): Promise<BalanceFile> {
    const sheet = await Sheet.open(bytes, options.encoding, options.expiry_column);
    const file = new BalanceFile(sheet, options);
    await file.survey();
    return file;
  }

  get format(): ImportFormat {
    const { encoding, header } = this.sheet;
    return {
      encoding,
      delimiter: header.delimiter,
      decimal_mark: this.decimalMark.value ?? '.',
      expiry_column: header.names[header.places.expires_at] ?? null,
      ignored_columns: header.ignored,
    };
  }

  /** The same chunks each time. A bad row is reported, and left out of its chunk. */
  async *chunks(report = stopAtFirst): AsyncGenerator<OpeningBalance[]> {
    const waiting: SheetRow[] = [];
    const take = () =>
      waiting.splice(0, ROWS_PER_CHUNK).flatMap((row) => this.readRow(row, report) ?? []);
    for await (const rows of this.sheet.rows()) {
      waiting.push(...rows);
      while (waiting.length >= ROWS_PER_CHUNK) yield take();
    }
    if (waiting.length > 0) yield take();
  }

  /** Learns what only a whole column can tell, before any cell is read. */
  private async survey(): Promise<void> {
    const { sheet, options } = this;
    const hasAnswer = sheet.header.places.expires_at >= 0 || options.expiry_column !== undefined;
    const unnamedExpiry = hasAnswer ? undefined : new UnnamedExpiry(sheet.header);
    for await (const rows of sheet.rows()) {
      for (const row of rows.filter(({ misshapen }) => !misshapen)) {
        this.decimalMark.observe(row.row, row.credits);
        this.dateOrder.observe(row.row, row.expires_at);
        if (options.long_ids !== 'exact') this.longIds.observe(row.user_id);
        unnamedExpiry?.observe(row.cells);
      }
    }
    unnamedExpiry?.ask();
  }

  private readRow(row: SheetRow, report: Report): OpeningBalance | undefined {
    if (row.misshapen) return void report(row.misshapen);
    const { options, sheet } = this;
    const errors: RowError[] = [];
    const read = <Value>(column: Column, reader: (cell: string) => Value) => {
      const value = this.readCell(row, column, reader);
      if (value instanceof RowError) errors.push(value);
      return value as Value;
    };
    const balance = {
      row: row.row,
      userId: read('user_id', (cell) => {
        this.longIds.check(cell);
        return readUserId(cell);
      }),
      amountMicros: read('credits', (cell) =>
        readAmount(cell, this.decimalMark.valueFor(cell), sheet.header.delimiter),
      ),
      reason: read('reason', readReason),
      isPaid: options.paid,
      expiresAtMs: read('expires_at', (cell) =>
        readExpiry(cell, {
          order: this.dateOrder.valueFor(cell),
          utcOffset: options.utc_offset,
          isEndOfDay: options.bare_date === 'end_of_day',
        }),
      ),
    };
    for (const error of errors) report(error);
    return errors.length === 0 ? balance : undefined;
  }

  private readCell<Value>(row: SheetRow, column: Column, read: (cell: string) => Value) {
    const cell = row[column];
    if (cell === '' && REQUIRED.includes(column)) {
      return cellError(row.row, column, 'the cell is empty');
    }
    try {
      if (!cell.includes('\uFFFD')) return read(cell);
      throw new CellFault(`is not valid ${this.sheet.encoding}; save it as UTF-8, or set encoding`);
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      return cellError(row.row, column, `${quoted(cell)} ${error.message}`);
    }
  }
}

function readReason(cell: string): string {
  if (cell === '' || isNull(cell)) return 'Opening balance';
  const fault = reasonType.fault(cell);
  if (fault) throw new CellFault(fault);
  return cell.replace(/\r\n?/g, '\n');
}
