import type { CallerRequest, ServiceRequest } from '../auth/caller';
import { coversFeature } from '../common/features';
import { ApiError, invalidField } from '../http/api-error';
import type { Grant, Origin, Refund, Usage } from '../ledger/commands';
import type { Rates } from '../rates/price-list.service';
import type { DeductInput } from './charges/charges.input';
import type { GrantFields, RefundFields } from './credits/credits.input';

export function originOf({ caller, id }: CallerRequest): Origin {
  const product = caller.kind === 'service' ? caller.reach?.product : undefined;
  return { actor: caller.actor, requestId: id, product };
}

/** What a deduct or a hold is for, if the caller's key may charge for it. */
export function usageOf({ caller }: ServiceRequest, input: DeductInput, rates: Rates): Usage {
  const { feature, count } = input;
  if (caller.reach && !coversFeature(caller.reach.features, feature)) {
    throw new ApiError('feature_not_allowed', { param: 'feature' });
  }
  return { feature, count, rateMicros: rates.get(feature)?.rateMicros };
}

/** Without a key, a retry would give the credits twice. */
export function requiredKey({ idempotency_key }: { idempotency_key?: string }): string {
  if (idempotency_key !== undefined) return idempotency_key;
  throw invalidField(
    'idempotency_key',
    'is required, in the body or as the Idempotency-Key header',
  );
}

export function refundCommand(request: CallerRequest, userId: string, input: RefundFields): Refund {
  return {
    kind: 'refund',
    userId,
    origin: originOf(request),
    idempotencyKey: requiredKey(input),
    charge: chargeNamedBy(input),
    amountMicros: input.credits,
    reason: input.reason,
    reach: request.caller.kind === 'service' ? request.caller.reach : undefined,
  };
}

function chargeNamedBy(input: RefundFields): Refund['charge'] {
  const { transaction_id: transactionId, charge_idempotency_key: idempotencyKey } = input;
  if (transactionId !== undefined && idempotencyKey === undefined) return { transactionId };
  if (idempotencyKey !== undefined && transactionId === undefined) return { idempotencyKey };
  throw invalidField('transaction_id', 'or charge_idempotency_key is required, but not both');
}

export function grantCommand(request: CallerRequest, userId: string, input: GrantFields): Grant {
  return {
    kind: 'grant',
    userId,
    origin: originOf(request),
    idempotencyKey: requiredKey(input),
    amountMicros: input.credits,
    reason: input.reason,
    expiresAtMs: input.expires_at,
  };
}
