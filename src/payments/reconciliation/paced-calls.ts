import { setTimeout as sleep } from 'node:timers/promises';
import { StripeFailure } from '../stripe/stripe-failure';
import type { StripeCall } from '../stripe/stripe.gateway';

/** Stripe allows 25 requests a second in a sandbox and on one endpoint; top-ups need some too. */
const SPACING_MS = 50;
const FIRST_BACK_OFF_MS = 500;

/** Calls for one patient caller: spaced out, and repeated when Stripe is busy or stumbles. */
export function paced(call: StripeCall, stopping: AbortSignal): StripeCall {
  let nextAtMs = 0;
  return async (request) => {
    for (let failures = 0; ; failures += 1) {
      await sleep(Math.max(0, nextAtMs - performance.now()), undefined, { signal: stopping });
      nextAtMs = performance.now() + SPACING_MS;
      try {
        return await call(request);
      } catch (error) {
        if (!(error instanceof StripeFailure) || failures >= retriesFor(error)) throw error;
        nextAtMs = performance.now() + FIRST_BACK_OFF_MS * 2 ** failures;
      }
    }
  };
}

function retriesFor({ facts: { statusCode = 500 } }: StripeFailure): number {
  if (statusCode === 429) return 6;
  return statusCode >= 500 ? 2 : 0;
}
