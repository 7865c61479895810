import { type EventType, isEvent, type WalletEvent } from '../events/event';
import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { walkPages } from '../transport/pages';
import { answer, emptyPage, route } from '../transport/route';
import { list, number, object, orNull, string } from '../transport/shapes';
import type { Amount, Result, UserRequest } from '../types';

export interface AlertsRequest extends UserRequest {
  /** `balance.low` is sent at this or below. `null` goes back to the wallet's own setting. */
  lowBalance: Amount | null;
}

export interface Alerts {
  low_balance: number | null;
  /** What counts while `low_balance` is `null`. */
  default_low_balance: number | null;
}

export interface EventsRequest {
  /** Where the last read ended. Without it, the oldest event that is kept. */
  cursor?: string | null | undefined;
  limit?: number | undefined;
  type?: EventType | readonly EventType[] | undefined;
}

export interface EventPage {
  items: WalletEvent[];
  nextCursor: string;
}

/**
 * Store `cursor` once the step is handled: resuming there may repeat events, and misses none. The
 * last step may have no event, and only a newer cursor or an `error`.
 */
export type EventStep = Result<
  { event?: WalletEvent; cursor: string | null },
  { event?: undefined; cursor: string | null }
>;

export interface EventCalls {
  /** Sets a wallet's threshold for `balance.low`. Needs the `manage` scope. */
  setAlerts(request: AlertsRequest): Promise<Result<Alerts, { low_balance?: undefined }>>;

  /** One page of all wallets' events, oldest first. Needs the `events` and `read` scopes. */
  listEvents(
    request?: EventsRequest,
  ): Promise<Result<EventPage, { items: WalletEvent[]; nextCursor: null }>>;

  /** The feed, until it has no more for now. If a page fails, the last step has its `error`. */
  iterateEvents(request?: EventsRequest): AsyncIterableIterator<EventStep>;
}

const setAlerts = route('PUT /alerts', {
  fields: field.of<AlertsRequest>({ ...field.user, lowBalance: field.nullable(field.amount) }),
  read: answer(
    object<Alerts>({ low_balance: orNull(number), default_low_balance: orNull(number) }),
  ),
  failClosed: () => ({}),
});

const feed = route('GET /events', {
  fields: field.of<EventsRequest>({ ...field.page, type: field.optional(field.commaList) }),
  read: answer(object<EventPage>({ items: list(isEvent), nextCursor: string })),
  failClosed: emptyPage,
});

export const eventCalls = (caller: Caller): EventCalls => ({
  ...caller.callsFor({ setAlerts }),
  listEvents: (request = {}) => caller.call('listEvents', feed, () => request),

  async *iterateEvents(request = {}) {
    for await (const step of walkPages(caller, 'iterateEvents', feed, () => request, {
      isFeed: true,
    })) {
      if (step.error) {
        yield step;
        return;
      }
      const { items, nextCursor } = step.page;
      // The feed has passed over other types, and a cursor that stays behind goes stale.
      if (items.length === 0 && nextCursor !== step.cursor) yield { cursor: nextCursor };
      // A cursor names a page, so only its last event moves it on.
      yield* items.map((event, index) => ({
        event,
        cursor: index === items.length - 1 ? nextCursor : step.cursor,
      }));
    }
  },
});
