import { setImmediate as letOthersRun } from 'node:timers/promises';
import { CsvError, type Info, parse } from 'csv-parse';
import { fileError } from '../faults';

/** Parsing this much takes a millisecond or two, which is as long as a charge has to wait. */
const SLICE_BYTES = 8 * 1024;
const MAX_SLICES_PER_ROW = 32;

const DIALECT = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  trim: true,
};

export interface CsvRecord {
  /** Empty rows count, and a line break inside a cell does not: a spreadsheet's numbering. */
  readonly row: number;
  readonly cells: string[];
  /** Where the next record starts. */
  readonly endByte: number;
}

/** The records of UTF-8 text, a few at a time, with a turn for other requests in between. */
export async function* readRecords(
  text: Buffer,
  delimiter: string,
  rowsBefore = 0,
): AsyncGenerator<CsvRecord[]> {
  const found: CsvRecord[] = [];
  const rowOf = (info: Info) => rowsBefore + info.records + info.empty_lines;
  const parser = parse({
    ...DIALECT,
    delimiter,
    on_record(cells, info) {
      found.push({ row: rowOf(info), cells, endByte: info.bytes });
      return null;
    },
  });
  // Failures come through the callbacks below.
  parser.on('error', () => undefined);
  const feed = (slice: Buffer) =>
    new Promise<unknown>((resolve) =>
      slice.length > 0 ? parser.write(slice, resolve) : parser.end(resolve),
    );

  for (let start = 0, slicesInRow = 0; !parser.writableEnded; start += SLICE_BYTES) {
    const rowBefore = rowOf(parser.info);
    const failure = await feed(text.subarray(start, start + SLICE_BYTES));
    yield found.splice(0);
    const row = rowOf(parser.info) + 1;
    if (failure instanceof CsvError) throw strayQuote(row);
    if (failure instanceof Error) throw failure;
    slicesInRow = row > rowBefore + 1 ? 0 : slicesInRow + 1;
    if (slicesInRow > MAX_SLICES_PER_ROW) throw rowTooLong(row);
    await letOthersRun();
  }
}

export function strayQuote(row: number) {
  return fileError(`Row ${row} has a quote that is not closed at the end of its cell`);
}

export function rowTooLong(row: number) {
  return fileError(`Row ${row} is longer than 256 KiB, or has a quote that is not closed`);
}
