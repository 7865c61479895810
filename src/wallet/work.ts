import { originOf } from '../api/commands';
import type { ServiceRequest } from '../auth/caller';
import { coversFeature } from '../common/features';
import { ApiError } from '../http/api-error';
import type { Deduct } from '../ledger/commands';
import type { Rates } from '../rates/price-list.service';
import type { DeductInput } from './charges/charges.input';

/** The charge that is asked for, if the caller's key may make it. A hold and a quote start from it. */
export function deductCommand(request: ServiceRequest, input: DeductInput, rates: Rates): Deduct {
  const { reach } = request.caller;
  const { feature } = input;
  if (reach && !coversFeature(reach.features, feature)) {
    throw new ApiError('feature_not_allowed', { param: 'feature' });
  }
  return {
    kind: 'deduct',
    userId: input.user_id,
    origin: originOf(request),
    idempotencyKey: input.idempotency_key,
    feature,
    price: rates.get(feature)?.price,
    count: input.count,
    usage: input.usage,
    member: input.member,
    description: input.description,
    metadata: input.metadata,
  };
}
