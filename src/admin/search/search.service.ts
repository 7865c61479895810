import { Injectable } from '@nestjs/common';
import { AuditLog } from '../../audit/audit-log.service';
import { EntryLookup, type FoundEntry } from '../../ledger/queries/entry-lookup.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { WalletDirectory } from '../../ledger/queries/wallet-directory.service';
import { RefusalLog } from '../../ledger/refusals/refusal-log.service';
import { Payments } from '../../payments/settlement/payments.service';
import { toRefusedCharge } from '../standing/standing.dto';
import { StaffHistory } from '../transactions/transactions.service';
import type { HitKind, Match, SearchHit, SearchResults } from './search.dto';

const MAX_HITS = 50;

/** Tries a query as every kind of id at once. Each try is one bounded look-up in an index. */
@Injectable()
export class Search {
  constructor(
    private readonly directory: WalletDirectory,
    private readonly lookup: EntryLookup,
    private readonly audit: AuditLog,
    private readonly reader: LedgerReader,
    private readonly history: StaffHistory,
    private readonly payments: Payments,
    private readonly refusals: RefusalLog,
  ) {}

  async find(query: string): Promise<SearchResults> {
    const id = query.trim();
    const records = await this.audit.newest({ requestId: id }, MAX_HITS + 1);
    const hits = [
      ...((await this.directory.has(id)) ? [hit('wallet', id, 'user_id', id)] : []),
      ...(await this.findInStripe(id)),
      ...(await this.describeEntries(await this.lookup.find(query, MAX_HITS + 1), id)),
      ...records.map((each) =>
        hit('audit_record', each.id, 'request_id', each.userId, each.action),
      ),
    ];
    const refusals = await this.refusals.find('request_id', id, MAX_HITS);
    const isUnknown = hits.length + refusals.length === 0;
    return {
      items: hits.slice(0, MAX_HITS),
      nextCursor: null,
      truncated: hits.length > MAX_HITS,
      refusals: refusals.map(toRefusedCharge),
      similar_user_ids: isUnknown ? await this.directory.similarTo(id) : [],
    };
  }

  private async findInStripe(id: string): Promise<SearchHit[]> {
    const { userId = null, payment, event } = (await this.payments.findByStripeId(id)) ?? {};
    return [
      payment && hit('payment', payment.session_id, 'stripe_id', userId, payment.status),
      event && hit('stripe_event', event.id, 'stripe_id', userId, event.status),
    ].filter((found) => found !== undefined);
  }

  private async describeEntries(found: FoundEntry[], id: string): Promise<SearchHit[]> {
    const transactions = await this.history.describe(found.map(({ entry }) => entry));
    return Promise.all(
      transactions.map(async (transaction, index) => {
        const { matched } = found[index] as FoundEntry;
        const userId = transaction.user_id;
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
