import { randomBytes } from 'node:crypto';
import type { Session } from './session';

const ROWS_PER_STEP = 1000;

export interface Erasure {
  readonly userId: string;
  /** The random id that takes its place. */
  readonly alias: string;
}

/**
 * A bounded piece of an erasure, in a transaction of its own. It is repeated until it is `done`,
 * and may be run again after that. `later` waits for other work that still holds the id.
 */
export type ErasureStep = (session: Session, erasure: Erasure) => Promise<Progress>;

export type Progress = 'more' | 'later' | 'done';

export const newAlias = (): string => `erased_${randomBytes(16).toString('hex')}`;

export const isAlias = (userId: string): boolean => /^erased_[0-9a-f]{32}$/.test(userId);

/** SQL for the columns that do not stay as they are. `$1` is the user id, and `$2` the alias. */
type Changes = Readonly<Record<string, string>>;

/** Copies every column that the table has today, so that a later one is never lost. */
export async function copyToAlias(
  session: Session,
  { userId, alias }: Erasure,
  table: string,
  changes: Changes,
  only?: { readonly key: string; readonly values: readonly unknown[] },
): Promise<void> {
  const columns = await session.query<{ name: string }>(
    `SELECT quote_ident(attname) AS name FROM pg_attribute
     WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''`,
    [table],
  );
  const names = columns.map(({ name }) => name);
  const values = names.map((name) => (name === 'user_id' ? '$2::text' : (changes[name] ?? name)));
  await session.query(
    `INSERT INTO ${table} (${names.join()}) SELECT ${values.join()} FROM ${table}
     WHERE user_id = $1 ${only ? `AND ${only.key} = ANY($3)` : ''}`,
    [userId, alias, ...(only ? [only.values] : [])],
  );
}

/** Does `work` on the first of the user's rows, which it names by their `key` column. */
function onSomeRows(
  table: string,
  key: string,
  work: (session: Session, erasure: Erasure, keys: unknown[]) => Promise<unknown>,
): ErasureStep {
  return async (session, erasure) => {
    const rows = await session.query<{ key: unknown }>(
      `SELECT ${key} AS key FROM ${table} WHERE user_id = $1 ORDER BY 1 LIMIT ${ROWS_PER_STEP}`,
      [erasure.userId],
    );
    const keys = rows.map((row) => row.key);
    if (keys.length > 0) await work(session, erasure, keys);
    return keys.length < ROWS_PER_STEP ? 'done' : 'more';
  };
}

const deleteRows = (session: Session, table: string, key: string, userId: string, keys: unknown) =>
  session.query(`DELETE FROM ${table} WHERE user_id = $1 AND ${key} = ANY($2)`, [userId, keys]);

export const deleting = (table: string, key: string): ErasureStep =>
  onSomeRows(table, key, (session, { userId }, keys) =>
    deleteRows(session, table, key, userId, keys),
  );

/** For a table that may be distributed on `user_id`, which can then never be updated. */
export const moving = (table: string, key: string, changes: Changes = {}): ErasureStep =>
  onSomeRows(table, key, async (session, erasure, values) => {
    await copyToAlias(session, erasure, table, changes, { key, values });
    await deleteRows(session, table, key, erasure.userId, values);
  });

export function renaming(table: string, key: string, changes: Changes = {}): ErasureStep {
  const assignments = Object.entries({ ...changes, user_id: '$2::text' }).map(
    ([column, value]) => `${column} = ${value}`,
  );
  const sql = `UPDATE ${table} SET ${assignments.join()} WHERE user_id = $1 AND ${key} = ANY($3)`;
  return onSomeRows(table, key, (session, { userId, alias }, keys) =>
    session.query(sql, [userId, alias, keys]),
  );
}

/** Whether any of these tables has a row of the user's. */
export async function hasRowsIn(session: Session, tables: readonly string[], userId: string) {
  for (const table of tables) {
    const rows = await session.query(`SELECT 1 FROM ${table} WHERE user_id = $1 LIMIT 1`, [userId]);
    if (rows.length > 0) return true;
  }
  return false;
}
