import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { walkPages } from '../transport/pages';
import { eitherForm } from '../transport/request';
import { answer, emptyPage, route } from '../transport/route';
import {
  list,
  newer,
  number,
  object,
  orNull,
  recordOf,
  string,
  stringOrNull,
  word,
} from '../transport/shapes';
import type { Result, Time, UserRequest } from '../types';

export type TransactionType =
  | 'deduct'
  | 'topup'
  | 'topup_reversal'
  | 'topup_reinstatement'
  | 'adjustment'
  | 'grant'
  | 'expiry'
  | 'hold'
  | 'hold_release'
  | 'refund';

export interface EntryFilter {
  feature?: string | undefined;
  member?: string | undefined;
  /** A day such as `2027-01-31`, or a time. Either is included. */
  from?: Time | undefined;
  /** A day, which is included, or a time, which is not. */
  to?: Time | undefined;
}

export interface PageOptions extends EntryFilter {
  /** Entries in a page, at most 100. */
  limit?: number | undefined;
  cursor?: string | null | undefined;
  /** Only entries of this type, or of these. */
  type?: TransactionType | readonly TransactionType[] | undefined;
}

export interface PageRequest extends UserRequest, PageOptions {}

export interface Transaction {
  id: string;
  type: TransactionType;
  feature: string | null;
  /** Below 0 for what left the wallet. */
  credits: number;
  balance_after: number;
  stripe_session_id: string | null;
  created_at: string;
  count: number | null;
  usage: Record<string, number> | null;
  member: string | null;
  description: string | null;
  /** `null` for another product's charge. */
  metadata: Record<string, string> | null;
  /** What a partial capture could not take. */
  unpaid: number | null;
}

export interface TransactionPage {
  items: Transaction[];
  nextCursor: string | null;
}

/** An entry of the history, or its last step: the page that failed, and where to resume. */
export type HistoryStep = Result<
  { transaction: Transaction },
  { transaction?: undefined; cursor: string | null }
>;

export interface HistoryCalls {
  /** One page, newest first. An empty last page on failure. */
  listTransactions(
    user: string | PageRequest,
    options?: PageOptions,
  ): Promise<Result<TransactionPage, TransactionPage>>;

  /** The whole history, newest first. If a page fails, the last step has its `error`. */
  iterateTransactions(
    user: string | PageRequest,
    options?: PageOptions,
  ): AsyncIterableIterator<HistoryStep>;
}

export const filterFields = field.of<EntryFilter>({
  feature: field.optionalText,
  member: field.optionalText,
  from: field.optionalTime,
  to: field.optionalTime,
});

const transaction = object<Transaction>({
  id: string,
  type: word(),
  feature: stringOrNull,
  credits: number,
  balance_after: number,
  stripe_session_id: stringOrNull,
  created_at: string,
  count: newer(orNull(number)),
  usage: newer(orNull(recordOf(number))),
  member: newer(stringOrNull),
  description: newer(stringOrNull),
  metadata: newer(orNull(recordOf(string))),
  unpaid: newer(orNull(number)),
});

const listTransactions = route('GET /transactions', {
  fields: field.of<PageRequest>({
    ...field.user,
    ...field.page,
    ...filterFields,
    type: field.optional(field.commaList),
  }),
  read: answer(object<TransactionPage>({ items: list(transaction), nextCursor: stringOrNull })),
  failClosed: emptyPage,
  hasQuietError: true,
});

export const historyCalls = (caller: Caller): HistoryCalls => ({
  ...caller.callsFor({ listTransactions }),

  async *iterateTransactions(user, options) {
    const given = eitherForm(user, options);
    for await (const step of walkPages(caller, 'iterateTransactions', listTransactions, given)) {
      if (step.error) yield step;
      else for (const transaction of step.page.items) yield { transaction };
    }
  },
});
