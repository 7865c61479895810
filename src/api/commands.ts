import type { CallerRequest } from '../auth/caller';
import { invalidField } from '../http/api-error';
import type { Grant, Origin, Refund } from '../ledger/commands';
import type { ChargePart, GrantFields, RefundFields } from './credits.input';

export function originOf({ caller, id }: CallerRequest): Origin {
  const product = caller.kind === 'service' ? caller.reach?.product : undefined;
  return { actor: caller.actor, requestId: id, product };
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

export function chargeNamedBy(input: ChargePart): Refund['charge'] {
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
