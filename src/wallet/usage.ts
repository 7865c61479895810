import type { ServiceRequest } from '../auth/caller';
import { coversFeature } from '../common/features';
import { ApiError } from '../http/api-error';
import type { Usage } from '../ledger/commands';
import type { Rates } from '../rates/price-list.service';
import type { DeductInput } from './charges/charges.input';

/** What a deduct or a hold is for, if the caller's key may charge for it. */
export function usageOf({ caller }: ServiceRequest, input: DeductInput, rates: Rates): Usage {
  const { feature, count } = input;
  if (caller.reach && !coversFeature(caller.reach.features, feature)) {
    throw new ApiError('feature_not_allowed', { param: 'feature' });
  }
  return { feature, count, rateMicros: rates.get(feature)?.rateMicros };
}
