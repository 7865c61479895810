import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { parseId } from '../../ledger/ids';
import {
  ENTRY_COLUMNS,
  type EntryRow,
  LedgerReader,
  readEntry,
} from '../../ledger/queries/ledger-reader.service';
import { Payments } from '../../payments/settlement/payments.service';
import { StaffHistory } from '../transactions/transactions.service';
import type { HitKind, Match, SearchHit, SearchResults } from './search.dto';

const MAX_HITS = 50;

const entriesWhere = (match: Match, condition: string) => `(
  SELECT '${match}' AS matched, ${ENTRY_COLUMNS},
         (SELECT reference FROM wallets WHERE user_id = entries.user_id) AS reference
  FROM entries WHERE ${condition} LIMIT ${MAX_HITS + 1})`;

const entryAt = (reference: string, sequence: string) =>
  `user_id = ANY(ARRAY(SELECT user_id FROM wallets WHERE reference = ${reference}))
   AND sequence = ${sequence}`;

const keyIs = (key: string) =>
  `hashtextextended(idempotency_key, 0) = hashtextextended(${key}, 0) AND idempotency_key = ${key}`;

const FIND_ENTRIES = `${[
  entriesWhere('transaction_id', entryAt('$3', '$4')),
  entriesWhere('hold_id', `${entryAt('$5', '$6')} AND type = 'hold'`),
  entriesWhere('request_id', 'request_id = $1'),
  entriesWhere('idempotency_key', keyIs('$1')),
  entriesWhere('idempotency_key', `$2 <> $1 AND ${keyIs('$2')}`),
].join(' UNION ALL ')} ORDER BY created_at_ms DESC, user_id, sequence DESC`;

const FIND_WALLET = 'SELECT user_id FROM wallets WHERE user_id = $1';

const FIND_AUDIT_RECORDS = `
  SELECT id, user_id, action FROM audit_records WHERE request_id = $1 LIMIT ${MAX_HITS + 1}`;

type FoundEntry = EntryRow & { matched: Match; reference: string };

/** Tries a query as every kind of id at once. Each try is one bounded look-up in an index. */
@Injectable()
export class Search {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
    private readonly history: StaffHistory,
    private readonly payments: Payments,
  ) {}

  async find(query: string): Promise<SearchResults> {
    // A paste brings spaces along. Only an idempotency key may really have them, so it gets both.
    const id = query.trim();
    const places = [parseId('txn', id), parseId('hold', id)];
    const [, wallets, entries, records] = await this.database.transaction((session) =>
      session.pipeline(() => [
        // With a LIMIT the planner bets on a scan for a common value, and loses on a large table.
        session.query('SET LOCAL enable_seqscan = off'),
        session.query(FIND_WALLET, [id]),
        session.query<FoundEntry>(FIND_ENTRIES, [
          id,
          query,
          ...places.flatMap((place) => [place?.reference, place?.sequence]),
        ]),
        session.query<{ id: string; user_id: string | null; action: string }>(FIND_AUDIT_RECORDS, [
          id,
        ]),
      ]),
    );
    const hits = [
      ...wallets.map(() => hit('wallet', id, 'user_id', id)),
      ...(await this.findInStripe(id)),
      ...(await this.describeEntries(entries, id)),
      ...records.map((row) => hit('audit_record', row.id, 'request_id', row.user_id, row.action)),
    ];
    return { items: hits.slice(0, MAX_HITS), nextCursor: null, truncated: hits.length > MAX_HITS };
  }

  private async findInStripe(id: string): Promise<SearchHit[]> {
    const { userId = null, payment, event } = (await this.payments.findByStripeId(id)) ?? {};
    return [
      payment && hit('payment', payment.session_id, 'stripe_id', userId, payment.status),
      event && hit('stripe_event', event.id, 'stripe_id', userId, event.status),
    ].filter((found) => found !== undefined);
  }

  private async describeEntries(rows: FoundEntry[], id: string): Promise<SearchHit[]> {
    const transactions = await this.history.describe(
      rows.map((row) => readEntry(row, row.reference)),
    );
    return Promise.all(
      transactions.map(async (transaction, index) => {
        const { matched, user_id: userId } = rows[index] as FoundEntry;
        if (matched !== 'hold_id') {
          return { ...hit('transaction', transaction.id, matched, userId), transaction };
        }
        const hold = await this.reader.hold(userId, id);
        const status = 'found' in hold ? hold.found.status : null;
        return { ...hit('hold', id, matched, userId, status), transaction };
      }),
    );
  }
}

function hit(
  kind: HitKind,
  id: string,
  matched: Match,
  userId: string | null,
  detail: string | null = null,
): SearchHit {
  return { kind, id, matched, user_id: userId, detail, transaction: null };
}
