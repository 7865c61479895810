import { setImmediate as letOthersRun } from 'node:timers/promises';
import { type CsvRecord, rowTooLong } from './records';

const LINES_PER_TURN = 200;
const MAX_LINE_BYTES = 256 * 1024;

const BAR = /[|│]/g;
const SPACED_BAR = /(?<=^|\s)[|│](?=\s|$)/;

const RULE = /^[-+=:|\s\u2500-\u257f]*$/;
const STROKE = /[-=─═]{3}/;

/** `(2 rows)` in psql's languages, `(2 rows affected)`, and `2 rows in set (0.00 sec)`. */
const FOOTER = /^(?:\((\d+) ?[\p{L} ]+\)|(\d+) rows? in set\b.*)$/u;

/** Whether this is a line such as `-----+-----`, which parts a header or a frame from the rows. */
export const isRule = (line: string): boolean => RULE.test(line) && STROKE.test(line);

/** The number of rows that a database's client says it has printed, if this is that line. */
export function countInFooter(line: string): number | undefined {
  const [found, inBrackets, inSet] = FOOTER.exec(line) ?? [];
  return found ? Number(inBrackets ?? inSet) : undefined;
}

export const barsIn = (line: string): number[] => [...line.matchAll(BAR)].map(({ index }) => index);

/**
 * Such a table quotes nothing, so `auth0|123` is told from two cells by where the header has its
 * bars. Wide characters shift those places; a cell's own bar then shows by having no space around.
 */
export function cellsOf(line: string, bars: readonly number[]): string[] {
  const cells = bars.every((place) => /[|│]/.test(line.charAt(place)))
    ? [-1, ...bars].map((place, index) => line.slice(place + 1, bars[index]))
    : line.split(SPACED_BAR);
  return cells.map((cell) => cell.trim());
}

export function* linesOf(text: Buffer, rowsBefore = 0) {
  for (let start = 0, row = rowsBefore + 1; start < text.length; row += 1) {
    const endByte = text.indexOf('\n', start) + 1 || text.length;
    if (endByte - start > MAX_LINE_BYTES) throw rowTooLong(row);
    yield { row, endByte, line: text.toString('utf8', start, endByte).trimEnd() };
    start = endByte;
  }
}

/** The rows of a table as `psql`, `mysql` or `sqlite3` prints it, a few at a time. */
export async function* readPrintedRows(
  text: Buffer,
  bars: readonly number[],
  rowsBefore: number,
): AsyncGenerator<CsvRecord[]> {
  const found: CsvRecord[] = [];
  for (const { row, endByte, line } of linesOf(text, rowsBefore)) {
    found.push({ row, endByte, cells: cellsOf(line, bars) });
    if (found.length < LINES_PER_TURN) continue;
    yield found.splice(0);
    await letOthersRun();
  }
  yield found;
}
