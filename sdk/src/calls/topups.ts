import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, route, written } from '../transport/route';
import { number, object, orNull, string, webAddress, word } from '../transport/shapes';
import type { Amount, Result, UserRequest, WriteRequest, Written } from '../types';

export interface TopupRequest extends WriteRequest {
  /** Whole dollars, from 10 to 100,000. */
  amountDollars: number;
  product: string;
  returnUrl: string;
  /** Where a user goes who leaves without paying; `returnUrl` if absent. */
  cancelUrl?: string | undefined;
}

export interface AutoTopupRequest extends TopupRequest {
  /** The wallet buys `amountDollars` when its balance and holds together are at this or below. */
  threshold: Amount;
  /** The most that it buys in a UTC month. */
  monthlyLimitDollars: number;
}

export interface TopupSession {
  url: string;
}

/** While it is `off`, every other field is `null`. */
export interface AutoTopup {
  status: 'off' | 'on' | 'paused';
  threshold: number | null;
  amountDollars: number | null;
  monthlyLimitDollars: number | null;
  card: { brand: string; last4: string } | null;
  /** Why it is paused, or cannot buy just now. */
  reason: AutoTopupReason | null;
}

export type AutoTopupReason =
  | 'card_declined'
  | 'authentication_required'
  | 'card_removed'
  | 'card_changed'
  | 'payment_refused'
  | 'refund'
  | 'dispute'
  | 'debt'
  | 'suspension'
  | 'terms_changed'
  | 'payment_processing'
  | 'monthly_limit';

export type TopupResult = Result<Written<TopupSession>, { url: null }>;
export type AutoTopupResult = Result<AutoTopup, { status: null }>;

export interface TopupCalls {
  /** A Stripe Checkout page to send the user to. */
  createTopupSession(request: TopupRequest): Promise<TopupResult>;

  /** A Checkout page on which the user agrees to these terms and saves a card. Needs `manage`. */
  createAutoTopupSession(request: AutoTopupRequest): Promise<TopupResult>;
  getAutoTopup(user: string | UserRequest): Promise<AutoTopupResult>;
  /** Turns automatic top-up off, and voids an unfinished page. */
  deleteAutoTopup(user: string | UserRequest): Promise<AutoTopupResult>;
}

const order = field.of<TopupRequest>({
  ...field.write,
  amountDollars: field.amount,
  product: field.text,
  returnUrl: field.text,
  cancelUrl: field.optionalText,
});

const page = {
  // Products send browsers to this address.
  read: written(object<TopupSession>({ url: webAddress })),
  failClosed: () => ({ url: null }),
  hasQuietError: true,
};

const state = {
  fields: field.user,
  read: answer(
    object<AutoTopup>({
      status: word(),
      threshold: orNull(number),
      amountDollars: orNull(number),
      monthlyLimitDollars: orNull(number),
      card: orNull(object({ brand: string, last4: string })),
      reason: orNull(word()),
    }),
  ),
  // Not `off`: a user must not be told that their card is safe from charges when nobody knows.
  failClosed: () => ({ status: null }),
};

const routes = {
  createTopupSession: route('POST /topup-session', { ...page, fields: order }),
  createAutoTopupSession: route('POST /auto-topup/session', {
    ...page,
    fields: field.of<AutoTopupRequest>({
      ...order,
      threshold: field.amount,
      monthlyLimitDollars: field.amount,
    }),
  }),
  getAutoTopup: route('GET /auto-topup', state),
  deleteAutoTopup: route('DELETE /auto-topup', state),
};

export const topupCalls = (caller: Caller): TopupCalls => caller.callsFor(routes);
