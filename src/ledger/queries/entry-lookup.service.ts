import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { parseId } from '../ids';
import { type Entry, ENTRY_COLUMNS, type EntryRow, readEntry, REFERENCE_COLUMN } from './entries';
import { LedgerReader } from './ledger-reader.service';

export type EntryMatch = 'transaction_id' | 'hold_id' | 'request_id' | 'idempotency_key';

export interface FoundEntry {
  readonly entry: Entry;
  readonly matched: EntryMatch;
}

const READ_REFUNDED = `
  SELECT place::int, sum(amount_micros) AS micros
  FROM unnest($1::text[], $2::bigint[]) WITH ORDINALITY AS charge (user_id, related_sequence, place)
  JOIN entries USING (user_id, related_sequence)
  WHERE type = 'refund' AND entries.user_id = ANY($1::text[] COLLATE "default") GROUP BY place`;

// Sorted outside, or the planner may walk the wallet's whole history for the sake of its order.
const READ_WITH_REFUNDS = `
  WITH refunds AS MATERIALIZED (
    SELECT ${ENTRY_COLUMNS} FROM entries
    WHERE user_id = $1 AND related_sequence = $2 AND type = 'refund')
  SELECT ${ENTRY_COLUMNS} FROM entries WHERE user_id = $1 AND sequence = $2
  UNION ALL (SELECT * FROM refunds ORDER BY sequence DESC LIMIT 100)
  ORDER BY sequence DESC`;

const entriesWhere = (match: EntryMatch, condition: string) => `(
  SELECT '${match}' AS matched, ${ENTRY_COLUMNS}, ${REFERENCE_COLUMN}
  FROM entries WHERE ${condition} LIMIT $7)`;

const entryAt = (reference: string, sequence: string) =>
  `user_id = ANY(ARRAY(SELECT user_id FROM wallets WHERE reference = ${reference}))
   AND sequence = ${sequence}`;

const keyIs = (key: string) =>
  `hashtextextended(idempotency_key, 0) = hashtextextended(${key}, 0) AND idempotency_key = ${key}`;

const FIND_ENTRIES = `${[
  entriesWhere('transaction_id', entryAt('$3', '$4')),
  entriesWhere('hold_id', entryAt('$5', '$6')),
  entriesWhere('request_id', 'request_id = $1'),
  entriesWhere('idempotency_key', keyIs('$1')),
  entriesWhere('idempotency_key', `$2 <> $1 AND ${keyIs('$2')}`),
].join(' UNION ALL ')} ORDER BY created_at_ms DESC, user_id, sequence DESC`;

/** Finds entries by what names them. Each try is one bounded look-up in an index. */
@Injectable()
export class EntryLookup {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
  ) {}

  /** An entry with its newest 100 refunds, newest first. */
  async withRefunds(userId: string, id: string) {
    const { reference = '' } = (await this.reader.wallet(userId)) ?? {};
    const sequence = parseId('txn', id)?.sequence ?? 0;
    const rows = await this.database.queryOf<EntryRow>(userId, READ_WITH_REFUNDS, [
      userId,
      sequence,
    ]);
    const refunds = rows.map((row) => readEntry(row, reference));
    // A charge is older than its refunds.
    const entry = refunds.pop();
    return entry?.id === id ? { entry, refunds } : undefined;
  }

  /** How much of each entry has been refunded, in the entries' order. */
  async refundedMicros(entries: readonly Entry[]): Promise<bigint[]> {
    if (entries.length === 0) return [];
    const rows = await this.database.query<{ place: number; micros: string }>(READ_REFUNDED, [
      entries.map(({ userId }) => userId),
      entries.map(({ sequence }) => sequence),
    ]);
    const refunded = new Map(rows.map(({ place, micros }) => [place - 1, BigInt(micros)]));
    return entries.map((_, index) => refunded.get(index) ?? 0n);
  }

  /** In any wallet, newest first, with at most `limit` for each way of matching. */
  async find(query: string, limit: number): Promise<FoundEntry[]> {
    // A paste brings spaces along. Only an idempotency key may really have them, so it gets both.
    const id = query.trim();
    const places = [parseId('txn', id), parseId('hold', id)];
    const [, rows] = await this.database.transaction((session) =>
      session.pipeline(() => [
        // With a LIMIT the planner bets on a scan for a common value, and loses on a large table.
        session.query('SET LOCAL enable_seqscan = off'),
        session.query<EntryRow & { matched: EntryMatch; reference: string }>(FIND_ENTRIES, [
          id,
          query,
          ...places.flatMap((place) => [place?.reference, place?.sequence]),
          limit,
        ]),
      ]),
    );
    return rows
      .map((row) => ({ entry: readEntry(row, row.reference), matched: row.matched }))
      .filter(({ entry, matched }) => matched !== 'transaction_id' || entry.id === id)
      .filter(({ entry, matched }) => matched !== 'hold_id' || entry.holdId === id);
  }
}
