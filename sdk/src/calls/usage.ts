import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, emptyPage, route } from '../transport/route';
import { list, maybe, number, object, string, stringOrNull } from '../transport/shapes';
import type { Result, UserRequest } from '../types';
import { type EntryFilter, filterFields } from './history';

export type UsageGroup = 'day' | 'feature' | 'product' | 'member';

export interface UsageOptions extends EntryFilter {
  /** An IANA name, for days; `UTC` if absent. */
  timeZone?: string | undefined;
  groupBy?: UsageGroup | readonly UsageGroup[] | undefined;
  /** Totals in a page, at most 1,000. */
  limit?: number | undefined;
  cursor?: string | null | undefined;
}

export interface UsageRequest extends UserRequest, UsageOptions {}

/** It has the groups that were asked for. */
export interface UsageTotal {
  day?: string;
  feature?: string;
  product?: string | null;
  member?: string | null;
  /** Net of refunds. */
  credits: number;
  charges: number;
}

export interface UsagePage {
  items: UsageTotal[];
  nextCursor: string | null;
}

export interface UsageCalls {
  /** What a wallet spent, added up by group. An empty last page and `error` on failure. */
  getUsage(
    user: string | UsageRequest,
    options?: UsageOptions,
  ): Promise<Result<UsagePage, UsagePage>>;
}

const group = maybe(stringOrNull);
const total = object<UsageTotal>({
  day: maybe(string),
  feature: maybe(string),
  product: group,
  member: group,
  credits: number,
  charges: number,
});

const getUsage = route('GET /usage', {
  fields: field.of<UsageRequest>({
    ...field.user,
    ...field.page,
    ...filterFields,
    timeZone: field.optionalText,
    groupBy: field.optional(field.commaList),
  }),
  read: answer(object<UsagePage>({ items: list(total), nextCursor: stringOrNull })),
  failClosed: emptyPage,
});

export const usageCalls = (caller: Caller): UsageCalls => caller.callsFor({ getUsage });
