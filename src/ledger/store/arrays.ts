import { binaryArray, type Cell, type ElementType } from '../../database/binary-array';
import { amongUsers, onCluster } from '../../database/cluster/routing';

/** The types that travel as another. */
const SENT_AS: Record<string, ElementType> = { time: 'timestamptz', numeric: 'text' };

/** Rows that travel as one array for each column, so that one statement takes any number of them. */
export class RowSet<Row> {
  private readonly columns;

  /** Each column is `'name type': how to get it`. The type `time` takes milliseconds. */
  constructor(columns: Record<string, (row: Row) => Cell>) {
    this.columns = Object.entries(columns).map(([definition, read]) => {
      const [name = '', type = ''] = definition.split(' ');
      const cast = type === 'numeric' ? '::numeric' : '';
      return { name, type: SENT_AS[type] ?? (type as ElementType), cast, read };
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
    const arrays = this.columns.map(
      ({ name, type }, index) => `unnest($${skipped + index + 1}::${type}[]) AS ${name}`,
    );
    const columns = this.columns.map(({ name, cast }) => name + cast);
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
    // PostgreSQL pads a short array with nulls, so a column that no row uses costs nothing.
    return this.columns.map(({ type, read }) => binaryArray(type, rows, read));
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
