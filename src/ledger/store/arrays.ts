import { amongUsers, onCluster } from '../../database/cluster/routing';
import { fromMs } from './rows';

export type Cell = string | number | boolean | null | undefined;

/** JSON writes control characters as escapes that PostgreSQL's array syntax does not have. */
const ESCAPED_CONTROL = /\\[bfnrtu]/;

/**
 * A parameter for one array. JSON's quoting is otherwise the same as PostgreSQL's, and is done in
 * native code; the rare text where they may differ is left to the driver.
 */
export function toArrayParameter(cells: readonly Cell[]): string | readonly Cell[] {
  const json = JSON.stringify(cells);
  return ESCAPED_CONTROL.test(json) ? cells : `{${json.slice(1, -1)}}`;
}

/** Rows that travel as one array for each column, so that one statement takes any number of them. */
export class RowSet<Row> {
  private readonly columns;

  /**
   * Each column is `'name type': how to get it`. Numbers must be safe integers. The type `time`
   * takes milliseconds, and gives a `timestamptz`.
   */
  constructor(columns: Record<string, (row: Row) => Cell>) {
    this.columns = Object.entries(columns).map(([definition, read]) => {
      const [name = '', type = ''] = definition.split(' ');
      return { name, type, read };
    });
  }

  get names(): string[] {
    return this.columns.map(({ name }) => name);
  }

  get width(): number {
    return this.columns.length;
  }

  /** SQL for the rows as a table called `given`, from the parameters after the first `skipped`. */
  table(skipped = 0): string {
    // In the select list, `unnest` streams; in FROM, it would first copy each array to a store.
    const arrays = this.columns.map(({ name, type }, index) => {
      return `unnest($${skipped + index + 1}::${type === 'time' ? 'bigint' : type}[]) AS ${name}`;
    });
    const columns = this.columns.map(({ name, type }) =>
      type === 'time' ? `${fromMs(name)} AS ${name}` : name,
    );
    return `(SELECT ${columns.join(', ')} FROM (SELECT ${arrays.join(', ')}) arrays) AS given`;
  }

  /** SQL that adds the rows to a table with the same columns, of which `user_id` is first. */
  insertInto(table: string, skipped = 0): string {
    return `INSERT INTO ${table} (${this.names.join(', ')}) SELECT * FROM ${FROM_WALLETS} ${this.table(skipped)}`;
  }

  /** SQL that adds the rows, or overwrites those that have the same `key` columns. */
  upsertInto(table: string, key: readonly string[]): string {
    return `${this.insertInto(table)}
      ON CONFLICT (${key.join(', ')}) DO UPDATE SET ${this.assignments(key, 'excluded')}`;
  }

  update(table: string, key: readonly string[]): string {
    return `UPDATE ${table} SET ${this.assignments(key, 'given')}
      FROM ${this.table()} WHERE ${matching(table, key)}`;
  }

  deleteFrom(table: string, key: readonly string[]): string {
    return `DELETE FROM ${table} USING ${this.table()} WHERE ${matching(table, key)}`;
  }

  parameters(rows: readonly Row[]): unknown[] {
    return this.columns.map(({ read }) => {
      const cells = rows.map(read);
      // PostgreSQL pads a short array with nulls, so a column that no row uses costs nothing.
      return cells.every(isNull) ? '{}' : toArrayParameter(cells);
    });
  }

  private assignments(key: readonly string[], source: string): string {
    const others = this.columns.filter(({ name }) => !key.includes(name));
    return others.map(({ name }) => `${name} = ${source}.${name}`).join(', ');
  }
}

const matching = (table: string, key: readonly string[]) =>
  key.map((name) => `${table}.${name} = given.${name}`).join(' AND ') +
  onCluster(`AND ${amongUsers(`${table}.user_id`)}`);

/** Rows that follow from a shard's own are inserted on its worker, and commit in one phase. */
const FROM_WALLETS = onCluster(
  `(SELECT user_id FROM wallets WHERE ${amongUsers('user_id')}) locked NATURAL JOIN`,
);

const isNull = (cell: Cell) => cell === undefined || cell === null;
