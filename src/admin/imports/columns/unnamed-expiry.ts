import { ApiError } from '../../../http/api-error';
import { latestReadingMs, meansNever } from '../cells/expiry.cell';
import { quoted } from '../faults';
import { type Header, simplify } from '../file/header';

/** Asked about whatever it holds. */
const NAMES_AN_EXPIRY = /expir|validuntil|validto/;

/** Asked about even if its dates have all passed, which those of `created_at` have too. */
const HINTS_AT_AN_END =
  /^end|end(s|sat|at|son|date|time)?$|until|till|thr(u|ough)|valid|deadline|lapse/;

/** Ignoring a column of expiries would turn credits that expire into credits that never do. */
export class UnnamedExpiry {
  private readonly columns;
  private readonly nowMs = Date.now();

  constructor(private readonly header: Header) {
    const read = Object.values(header.places);
    this.columns = header.names
      .map((name, place) => ({ name, place, dates: 0, others: 0, hasFuture: false }))
      .filter(({ place }) => !read.includes(place));
  }

  observe(cells: readonly string[]): void {
    for (const column of this.columns) {
      const cell = cells[column.place]?.trim() ?? '';
      if (meansNever(cell)) continue;
      const timeMs = latestReadingMs(cell);
      if (timeMs === undefined) column.others += 1;
      else column.dates += 1;
      column.hasFuture ||= timeMs !== undefined && timeMs > this.nowMs;
    }
  }

  /** Throws the question, if there is one to ask. */
  ask(): void {
    const names = this.columns
      .filter(
        ({ name, dates, others, hasFuture }) =>
          NAMES_AN_EXPIRY.test(simplify(name)) ||
          (dates >= Math.max(others, 1) && (hasFuture || HINTS_AT_AN_END.test(simplify(name)))),
      )
      .map(({ name }) => name);
    const [name] = names;
    if (name === undefined) return;
    const column = name ? `the column ${quoted(name)}` : 'a column of dates without a name';
    const orSet = name && `, or set expiry_column=${name.slice(0, 60).toWellFormed()},`;
    throw new ApiError('invalid_request', {
      param: 'expires_at',
      message: `Row ${this.header.row}, the header, has ${column}; name it expires_at${orSet} if it says when the credits expire. If they never do, set expiry_column=none`,
      fields: { expiry_columns: names.filter(Boolean) },
    });
  }
}
