import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { eitherForm } from '../transport/request';
import { denied, orDenial, route, written } from '../transport/route';
import { allowed, number, object, posted } from '../transport/shapes';
import type { Amount, Verdict, WriteRequest, Written } from '../types';

export interface DeductRequest extends WriteRequest {
  feature: string;
  /** How many of the feature's units; 1 if absent. */
  count?: Amount | undefined;
}

export interface Charge {
  allowed: true;
  balanceBefore: number;
  balanceAfter: number;
  deducted: number;
  transactionId: string;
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
}

export const chargeFields = field.of<DeductRequest>({
  ...field.write,
  feature: field.text,
  count: field.optionalAmount,
});

export const deductRoute = route('POST /deduct', {
  fields: chargeFields,
  read: orDenial(
    written(object<Charge>({ allowed, balanceBefore: number, deducted: number, ...posted })),
  ),
  failClosed: denied,
});

export const chargeCalls = (caller: Caller): ChargeCalls => ({
  deduct(user: unknown, feature?: unknown, count?: unknown, idempotencyKey?: unknown) {
    const rest = Object.entries({ feature, count, idempotencyKey });
    const given = Object.fromEntries(rest.filter(([, value]) => value !== undefined));
    return caller.call('deduct', deductRoute, eitherForm(user, given));
  },
});
