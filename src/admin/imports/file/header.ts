import { ApiError } from '../../../http/api-error';
import { fileError, quoted } from '../faults';
import { barsIn, cellsOf, isRule, linesOf } from './printed-table';
import { type CsvRecord, readRecords } from './records';

export const COLUMNS = ['user_id', 'credits', 'reason', 'expires_at'] as const;
export type Column = (typeof COLUMNS)[number];

export const REQUIRED = COLUMNS.slice(0, 2);
const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_BYTES = 64 * 1024;

/** The answer of `expiry_column` that names no column. */
const NO_COLUMN = 'none';

export interface Header {
  readonly delimiter: string;
  /** For a table that a database's client printed: where its header has bars. */
  readonly bars?: readonly number[];
  readonly row: number;
  /** Where the rows below it start. */
  readonly endByte: number;
  /** Empty for a column without a name. */
  readonly names: readonly string[];
  /** -1 for a column that the file lacks. */
  readonly places: Readonly<Record<Column, number>>;
  readonly ignored: string[];
}

/** `User ID`, `userId` and `Credits (USD)` differ from the plain names in looks only. */
export const simplify = (name: string) =>
  name
    .toLowerCase()
    .replace(/\((usd|\$|utc|optional|required)\)/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

const columnNamed = (name: string) => COLUMNS.find((column) => simplify(column) === simplify(name));

/** The first row that names `user_id` and `credits`. Whichever delimiter reveals it is the file's. */
export async function findHeader(text: Buffer, expiryColumn?: string): Promise<Header> {
  const printed = findPrintedHeader(text);
  if (printed) return { ...readHeader(printed, '|', expiryColumn), bars: printed.bars };

  const declared = /^"?sep=(.)/i.exec(text.toString('utf8', 0, 16))?.[1];
  let nearest: { row: number; lacks: Column } | undefined;
  for (const delimiter of declared && declared !== '"' ? [declared, ...DELIMITERS] : DELIMITERS) {
    for await (const record of firstRecords(text, delimiter)) {
      const columns = record.cells.map(columnNamed);
      const [lacks, alsoLacks] = REQUIRED.filter((each) => !columns.includes(each));
      if (!lacks) return readHeader(record, delimiter, expiryColumn);
      if (!alsoLacks) nearest ??= { row: record.row, lacks };
    }
  }
  if (!nearest) throw fileError('No header row names the columns user_id and credits');
  throw headerError(nearest.row, nearest.lacks, `has no ${nearest.lacks} column`);
}

function findPrintedHeader(text: Buffer) {
  const lines = [...linesOf(text.subarray(0, SEARCHED_BYTES))].slice(0, 101);
  return lines
    .filter((_, index) => isRule(lines[index + 1]?.line ?? ''))
    .map(({ line, ...place }) => ({
      ...place,
      bars: barsIn(line),
      cells: cellsOf(line, barsIn(line)),
    }))
    .find(({ cells }) => REQUIRED.every((column) => cells.map(columnNamed).includes(column)));
}

async function* firstRecords(text: Buffer, delimiter: string): AsyncGenerator<CsvRecord> {
  try {
    for await (const records of readRecords(text.subarray(0, SEARCHED_BYTES), delimiter)) {
      yield* records.filter(({ row }) => row <= 100);
      if (records.some(({ row }) => row >= 100)) return;
    }
  } catch (error) {
    // With the wrong delimiter, good quotes look broken.
    if (!(error instanceof ApiError)) throw error;
  }
}

function readHeader(
  { row, cells: names, endByte }: CsvRecord,
  delimiter: string,
  expiryColumn = NO_COLUMN,
): Header {
  const isChosen = (name: string) =>
    expiryColumn !== NO_COLUMN && name !== '' && simplify(name) === simplify(expiryColumn);
  const columns = names.map(
    (name) => columnNamed(name) ?? (isChosen(name) ? 'expires_at' : undefined),
  );
  if (expiryColumn !== NO_COLUMN && columns[names.findIndex(isChosen)] !== 'expires_at') {
    throw headerError(row, 'expiry_column', `has no column of dates named ${quoted(expiryColumn)}`);
  }
  const twice = columns.find((column, place) => column && columns.indexOf(column) < place);
  if (twice) throw headerError(row, twice, `has two ${twice} columns`);

  const ignored = names.filter((name, place) => name !== '' && !columns[place]);
  const places = Object.fromEntries(COLUMNS.map((column) => [column, columns.indexOf(column)]));
  return { delimiter, row, endByte, names, places: places as Header['places'], ignored };
}

function headerError(row: number, param: string, fault: string): ApiError {
  return new ApiError('invalid_request', { param, message: `Row ${row}, the header, ${fault}` });
}
