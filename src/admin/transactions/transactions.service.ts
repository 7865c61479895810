import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { invalidCursor } from '../../http/paging';
import { sequenceIn } from '../../ledger/ids';
import {
  type Entry,
  ENTRY_COLUMNS,
  type EntryRow,
  LedgerReader,
  readEntry,
} from '../../ledger/queries/ledger-reader.service';
import type { HistoryFields } from '../../wallet/reads/reads.input';
import {
  type StaffTransaction,
  type StaffTransactionPage,
  toStaffTransaction,
  type TransactionDetail,
} from './transactions.dto';

const READ_REFUNDED = `
  SELECT (SELECT coalesce(sum(amount_micros), 0) FROM entries
          WHERE user_id = charge.user_id AND related_sequence = charge.sequence
            AND type = 'refund') AS micros
  FROM unnest($1::text[], $2::bigint[]) WITH ORDINALITY AS charge (user_id, sequence, place)
  ORDER BY place`;

// Sorted outside, or the planner may walk the wallet's whole history for the sake of its order.
const READ_WITH_REFUNDS = `
  WITH refunds AS MATERIALIZED (
    SELECT ${ENTRY_COLUMNS} FROM entries
    WHERE user_id = $1 AND related_sequence = $2 AND type = 'refund')
  SELECT ${ENTRY_COLUMNS} FROM entries WHERE user_id = $1 AND sequence = $2
  UNION ALL (SELECT * FROM refunds ORDER BY sequence DESC LIMIT 100)
  ORDER BY sequence DESC`;

/** Entries as staff see them: with who made them, why, and what has been refunded. */
@Injectable()
export class StaffHistory {
  constructor(
    private readonly database: Database,
    private readonly reader: LedgerReader,
  ) {}

  async page(
    userId: string,
    { limit, cursor, type }: HistoryFields,
  ): Promise<StaffTransactionPage> {
    const page = await this.reader.history(userId, { limit, cursor, types: type });
    if (page === 'invalid_cursor') throw invalidCursor();
    return { items: await this.describe(page.entries), nextCursor: page.nextCursor };
  }

  async one(userId: string, id: string): Promise<TransactionDetail> {
    const { reference = '' } = (await this.reader.wallet(userId)) ?? {};
    const sequence = sequenceIn(reference, 'txn', id) ?? 0;
    const rows = await this.database.query<EntryRow>(READ_WITH_REFUNDS, [userId, sequence]);
    const refunds = await this.describe(rows.map((row) => readEntry(row, reference)));
    // A charge is older than its refunds.
    const transaction = refunds.pop();
    if (!transaction) throw new ApiError('not_found', { message: 'No such transaction' });
    return { ...transaction, refunds };
  }

  async describe(entries: readonly Entry[]): Promise<StaffTransaction[]> {
    if (entries.length === 0) return [];
    const refunded = await this.database.query<{ micros: string }>(READ_REFUNDED, [
      entries.map(({ userId }) => userId),
      entries.map(({ sequence }) => sequence),
    ]);
    return entries.map((entry, index) =>
      toStaffTransaction(entry, BigInt(refunded[index]?.micros ?? 0)),
    );
  }
}
