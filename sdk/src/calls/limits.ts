import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, route } from '../transport/route';
import {
  exactly,
  list,
  number,
  object,
  orNull,
  string,
  stringOrNull,
  word,
} from '../transport/shapes';
import type { Amount, Result, Time, UserRequest } from '../types';

export type Period = 'day' | 'week' | 'month' | 'year';

export interface NamedRequest extends UserRequest {
  name: string;
}

interface ScheduleRequest extends NamedRequest {
  credits: Amount;
  period: Period;
  /** An IANA name; `UTC` if absent. */
  timeZone?: string | undefined;
  /** Periods are counted from here. Without it they start at midnight, on Monday, on the 1st. */
  startsAt?: Time | undefined;
}

export interface CapRequest extends ScheduleRequest {
  /** Counts only this product's charges, as a product key's caps always do. */
  product?: string | undefined;
  /** Counts only these features: keys, or prefixes that end in `*`. */
  features?: readonly string[] | undefined;
  /** Counts only this member's charges. `*` gives each member that much. */
  member?: string | undefined;
}

export interface CapsRequest extends UserRequest {
  /** Whose `spent` and `remaining` a cap for each member shows. */
  member?: string | undefined;
}

export interface AllowanceRequest extends ScheduleRequest {
  /** No period starts from then on. */
  endsAt?: Time | undefined;
  /** The most unspent credits that carry into the next period; 0 if absent. */
  rolloverCredits?: Amount | undefined;
}

interface Limit {
  name: string;
  credits: number;
  period: Period;
  time_zone: string;
  starts_at: string | null;
  remaining: number;
  /** The product that may change it. */
  owner: string | null;
}

export interface Cap extends Limit {
  /** This period's charges and open holds, less its refunds. */
  spent: number;
  resets_at: string;
  product: string | null;
  features: string[] | null;
  member: string | null;
}

export interface Allowance extends Limit {
  rollover_credits: number;
  ends_at: string | null;
  /** What this period has brought, apart from what rolled over. */
  paid: number;
  /** When this period's credits end; `null` before the first period. */
  expires_at: string | null;
  /** When the next credits come; `null` if none will. */
  resets_at: string | null;
}

export interface Deletion {
  name: string;
  deleted: true;
}

export type ListResult<Item> = Result<{ items: Item[] }, { items: Item[] }>;
export type DeletionResult = Result<Deletion, { deleted: false }>;

export interface LimitCalls {
  /** Caps what a wallet may spend in each period. Needs the `manage` scope; safe to repeat. */
  setCap(request: CapRequest): Promise<Result<Cap, { name: null }>>;
  listCaps(user: string | CapsRequest): Promise<ListResult<Cap>>;
  deleteCap(request: NamedRequest): Promise<DeletionResult>;

  /** Gives credits in each period. Needs the `grant` scope; a period pays once however often it is set. */
  setAllowance(request: AllowanceRequest): Promise<Result<Allowance, { name: null }>>;
  listAllowances(user: string | UserRequest): Promise<ListResult<Allowance>>;
  deleteAllowance(request: NamedRequest): Promise<DeletionResult>;
}

const named = field.of<NamedRequest>({ ...field.user, name: field.pathSegment });
const schedule = field.of<ScheduleRequest>({
  ...named,
  credits: field.amount,
  period: field.text,
  timeZone: field.optionalText,
  startsAt: field.optionalTime,
});

const limit = {
  name: string,
  credits: number,
  period: word<Period>(),
  time_zone: string,
  starts_at: stringOrNull,
  remaining: number,
  owner: stringOrNull,
};
const cap = object<Cap>({
  ...limit,
  spent: number,
  resets_at: string,
  product: stringOrNull,
  features: orNull(list(string)),
  member: stringOrNull,
});
const allowance = object<Allowance>({
  ...limit,
  rollover_credits: number,
  ends_at: stringOrNull,
  paid: number,
  expires_at: stringOrNull,
  resets_at: stringOrNull,
});

const notSet = () => ({ name: null });
const noItems = () => ({ items: [] });
const deletion = {
  fields: named,
  read: answer(object<Deletion>({ name: string, deleted: exactly(true) })),
  failClosed: () => ({ deleted: false as const }),
};

const routes = {
  setCap: route('PUT /caps/{name}', {
    fields: field.of<CapRequest>({
      ...schedule,
      product: field.optionalText,
      features: field.optional(field.listOf(field.text)),
      member: field.optionalText,
    }),
    read: answer(cap),
    failClosed: notSet,
  }),
  listCaps: route('GET /caps', {
    fields: field.of<CapsRequest>({ ...field.user, member: field.optionalText }),
    read: answer(object({ items: list(cap) })),
    failClosed: noItems,
  }),
  deleteCap: route('DELETE /caps/{name}', deletion),

  setAllowance: route('PUT /allowances/{name}', {
    fields: field.of<AllowanceRequest>({
      ...schedule,
      endsAt: field.optionalTime,
      rolloverCredits: field.optionalAmount,
    }),
    read: answer(allowance),
    failClosed: notSet,
  }),
  listAllowances: route('GET /allowances', {
    fields: field.user,
    read: answer(object({ items: list(allowance) })),
    failClosed: noItems,
  }),
  deleteAllowance: route('DELETE /allowances/{name}', deletion),
};

export const limitCalls = (caller: Caller): LimitCalls => caller.callsFor(routes);
