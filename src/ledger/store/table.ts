import type { Statement, Statements } from '../../database/session';
import { withRowsOf } from '../damage';
import type { Draft } from '../engine/draft';
import type { Rows } from '../engine/rows';
import type { Needs } from '../rules/rule';
import { RowSet } from './arrays';

/** How much one transaction takes on for a wallet. What does not fit is left for another. */
export interface Limits {
  readonly grants: number;
  /** Holds and grants that expire. */
  readonly dueRows: number;
  /** The stored size of the list of grants that one entry or hold drew on. */
  readonly shareBytes: number;
}

export type Want = readonly [wallet: Draft, needs: Needs];

/** One table of a wallet's rows. Both methods start statements for the caller's pipeline. */
export interface Table {
  /** Reads what the wallets need and lack. Starts nothing if nothing is missing. */
  load?(session: Statements, wants: readonly Want[], limits: Limits): Promise<unknown>[];
  save?(session: Statements, wallets: readonly Draft[]): Promise<unknown>[];
}

/** Something about one wallet, as a statement's input. */
export type Of<Value> = readonly [wallet: Draft, value: Value];

export const byWallet = new RowSet<Of<unknown>>({ 'user_id text': ([wallet]) => wallet.userId });

export const byName = new RowSet<Of<string>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, name]) => name,
});

export const bySequence = new RowSet<Of<number>>({
  'user_id text': ([wallet]) => wallet.userId,
  'sequence bigint': ([, sequence]) => sequence,
});

/** The reads of one statement, unless nothing is asked: `take` gets each row with its wallet. */
export function read<Asked extends Of<unknown>, Row extends { user_id: string }>(
  session: Statements,
  statement: Statement,
  [rowSet, asked, ...further]: readonly [RowSet<Asked>, readonly Asked[], ...unknown[]],
  take: (wallet: Draft, row: Row) => void,
): Promise<unknown>[] {
  if (asked.length === 0) return [];
  const wallets = new Map(asked.map(([wallet]) => [wallet.userId, wallet]));
  const rows = session.query<Row>(statement, [...rowSet.parameters(asked), ...further]);
  const takeAll = (found: Row[]) => {
    for (const row of found) {
      withRowsOf(row.user_id, () => take(wallets.get(row.user_id) as Draft, row));
    }
  };
  return [rows.then(takeAll)];
}

/** The write of one statement, unless there are no rows. */
export function write<Row>(
  session: Statements,
  statement: Statement,
  rowSet: RowSet<Row>,
  rows: readonly Row[],
): Promise<unknown>[] {
  return rows.length > 0 ? [session.query(statement, rowSet.parameters(rows))] : [];
}

/** The `save` of a table whose rows are written whole, or removed. `keys` has its primary key. */
export function saveChanges<Key, Row>(
  table: string,
  rowsOf: (wallet: Draft) => Rows<Key, Row>,
  keys: RowSet<Of<Key>>,
  rows: RowSet<Of<Row>>,
) {
  const keep = { name: `keep_${table}`, text: rows.upsertInto(table, keys.names) };
  const drop = { name: `drop_${table}`, text: keys.deleteFrom(table, keys.names) };
  return (session: Statements, wallets: readonly Draft[]): Promise<unknown>[] => {
    const kept: Of<Row>[] = [];
    const dropped: Of<Key>[] = [];
    for (const wallet of wallets) {
      for (const [key, row] of rowsOf(wallet).takeChanges()) {
        if (row === undefined) dropped.push([wallet, key]);
        else kept.push([wallet, row]);
      }
    }
    return [...write(session, keep, rows, kept), ...write(session, drop, keys, dropped)];
  };
}

/** What `pick` finds in each wallet, beside that wallet. */
export function gather<Value>(
  wallets: readonly Draft[],
  pick: (wallet: Draft) => Iterable<Value>,
): Of<Value>[] {
  const gathered: Of<Value>[] = [];
  for (const wallet of wallets) for (const value of pick(wallet)) gathered.push([wallet, value]);
  return gathered;
}
