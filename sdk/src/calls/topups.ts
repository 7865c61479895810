import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { route, written } from '../transport/route';
import { object, webAddress } from '../transport/shapes';
import type { Result, WriteRequest, Written } from '../types';

export interface TopupRequest extends WriteRequest {
  /** Whole dollars, from 10 to 100,000. */
  amountDollars: number;
  product: string;
  returnUrl: string;
}

export interface TopupSession {
  url: string;
}

export interface TopupCalls {
  /** A Stripe Checkout page to send the user to. */
  createTopupSession(request: TopupRequest): Promise<Result<Written<TopupSession>, { url: null }>>;
}

const routes = {
  createTopupSession: route('POST /topup-session', {
    fields: field.of<TopupRequest>({
      ...field.write,
      amountDollars: field.amount,
      product: field.text,
      returnUrl: field.text,
    }),
    // Products send browsers to this address.
    read: written(object<TopupSession>({ url: webAddress })),
    failClosed: () => ({ url: null }),
    hasQuietError: true,
  }),
};

export const topupCalls = (caller: Caller): TopupCalls => caller.callsFor(routes);
