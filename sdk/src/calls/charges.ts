import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { eitherForm } from '../transport/request';
import { answer, denied, orDenial, route, written } from '../transport/route';
import { allowed, boolean, number, object, posted } from '../transport/shapes';
import type { Amount, Denial, Result, Usage, Verdict, WriteRequest, Written } from '../types';

/** Kept on a charge's entry, and no part of what its key means. */
export interface Remarks {
  /** What the user's history shows: at most 200 characters. */
  description?: string | undefined;
  /** At most 20 strings and 2 KiB, which users and other products do not see. */
  metadata?: Readonly<Record<string, string>> | undefined;
}

export interface DeductRequest extends WriteRequest, Remarks {
  feature: string;
  /** How many of the feature's units; 1 if absent. */
  count?: Amount | undefined;
  /** Required by a rate with parts, and refused by one without. */
  usage?: Usage | undefined;
  /** Who, in a shared wallet, is spending. */
  member?: string | undefined;
}

export interface Charge {
  allowed: true;
  balanceBefore: number;
  balanceAfter: number;
  deducted: number;
  transactionId: string;
}

export interface Quote {
  allowed: boolean;
  required: number;
  /** Why not: a denial's reason, or `wallet_suspended`. */
  reason?: string;
  cap?: Denial['cap'];
}

export type DeductResult = Verdict<Written<Charge>>;

export interface ChargeCalls {
  /** Charges what the feature's rate asks. Do the work only if `allowed`. */
  deduct(request: DeductRequest): Promise<DeductResult>;
  deduct(
    userId: string,
    feature: string,
    count?: Amount,
    idempotencyKey?: string | null,
  ): Promise<DeductResult>;

  /** What that charge would cost, and whether it would be allowed now. To show, not to gate work. */
  quote(request: DeductRequest): Promise<Result<Quote, { allowed: false }>>;
}

export const remarkFields = field.of<Remarks>({
  description: field.optional(field.anyText),
  metadata: field.optional(field.recordOf(field.anyText)),
});

export const chargeFields = field.of<DeductRequest>({
  ...field.write,
  feature: field.text,
  count: field.optionalAmount,
  usage: field.optionalUsage,
  member: field.optionalText,
  ...remarkFields,
});

export const deductRoute = route('POST /deduct', {
  fields: chargeFields,
  read: orDenial(
    written(object<Charge>({ allowed, balanceBefore: number, deducted: number, ...posted })),
  ),
  failClosed: denied,
});

const quote = route('POST /quote', {
  // A quote moves nothing, so it needs no key; but it takes the charge's own request as it is.
  fields: { ...chargeFields, idempotencyKey: () => undefined },
  read: answer<Quote>(object({ allowed: boolean, required: number })),
  failClosed: denied,
});

export const chargeCalls = (caller: Caller): ChargeCalls => ({
  ...caller.callsFor({ quote }),

  deduct(user: unknown, feature?: unknown, count?: unknown, idempotencyKey?: unknown) {
    const rest = Object.entries({ feature, count, idempotencyKey });
    const given = Object.fromEntries(rest.filter(([, value]) => value !== undefined));
    return caller.call('deduct', deductRoute, eitherForm(user, given));
  },
});
