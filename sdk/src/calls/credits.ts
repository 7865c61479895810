import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { route, written } from '../transport/route';
import { number, object, posted } from '../transport/shapes';
import type { Amount, Result, Time, WriteRequest, Written } from '../types';

interface RefundOptions extends WriteRequest {
  /** All that is left of the charge if absent. */
  credits?: Amount | undefined;
  reason?: string | undefined;
}

/** Names the charge by its transaction id, or by the key that was given to `deduct`. */
export type RefundRequest =
  | (RefundOptions & { transactionId: string; chargeIdempotencyKey?: undefined })
  | (RefundOptions & { chargeIdempotencyKey: string; transactionId?: undefined });

export interface GrantRequest extends WriteRequest {
  credits: Amount;
  reason: string;
  /** The credits never expire if absent. */
  expiresAt?: Time | undefined;
}

export interface Refund {
  refunded: number;
  balanceAfter: number;
  transactionId: string;
}

export interface Grant {
  granted: number;
  balanceAfter: number;
  transactionId: string;
}

export interface CreditCalls {
  /** Gives back all or part of a charge. */
  refund(request: RefundRequest): Promise<Result<Written<Refund>, { refunded: 0 }>>;

  /** Adds credits that nobody paid for. Needs a key with the `grant` scope. */
  grant(request: GrantRequest): Promise<Result<Written<Grant>, { granted: 0 }>>;
}

const routes = {
  refund: route('POST /refunds', {
    fields: field.of<RefundRequest>({
      ...field.write,
      transactionId: field.optionalText,
      chargeIdempotencyKey: field.optionalText,
      credits: field.optionalAmount,
      reason: field.optionalText,
    }),
    read: written(object<Refund>({ refunded: number, ...posted })),
    failClosed: () => ({ refunded: 0 as const }),
  }),
  grant: route('POST /grants', {
    fields: field.of<GrantRequest>({
      ...field.write,
      credits: field.amount,
      reason: field.text,
      expiresAt: field.optionalTime,
    }),
    read: written(object<Grant>({ granted: number, ...posted })),
    failClosed: () => ({ granted: 0 as const }),
  }),
};

export const creditCalls = (caller: Caller): CreditCalls => caller.callsFor(routes);
