import { Injectable } from '@nestjs/common';
import { AuditLog } from '../../audit/audit-log.service';
import { ApiError } from '../../http/api-error';
import { invalidCursor } from '../../http/paging';
import type { Entry } from '../../ledger/queries/entries';
import { EntryLookup } from '../../ledger/queries/entry-lookup.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { type HistoryFields, historyFilterOf } from '../../api/history.input';
import {
  type StaffTransaction,
  type StaffTransactionPage,
  toStaffTransaction,
  type TransactionDetail,
} from './transactions.dto';

/** Entries as staff see them: with who made them, why, and what has been refunded. */
@Injectable()
export class StaffHistory {
  constructor(
    private readonly lookup: EntryLookup,
    private readonly reader: LedgerReader,
    private readonly audit: AuditLog,
  ) {}

  async page(userId: string, input: HistoryFields): Promise<StaffTransactionPage> {
    const page = await this.reader.history(userId, historyFilterOf(input));
    if (page === 'invalid_cursor') throw invalidCursor();
    return { items: await this.describe(page.entries), nextCursor: page.nextCursor };
  }

  async one(userId: string, id: string): Promise<TransactionDetail> {
    const found = await this.lookup.withRefunds(userId, id);
    if (!found) throw new ApiError('not_found', { message: 'No such transaction' });
    const [transaction, ...refunds] = await this.describe([found.entry, ...found.refunds]);
    return { ...(transaction as StaffTransaction), refunds };
  }

  async describe(entries: readonly Entry[]): Promise<StaffTransaction[]> {
    const refundedMicros = await this.lookup.refundedMicros(entries);
    const names = await this.audit.namesOf(entries.map(({ actor }) => actor));
    return entries.map((entry, index) =>
      toStaffTransaction(entry, names.get(entry.actor) ?? null, refundedMicros[index]),
    );
  }
}
