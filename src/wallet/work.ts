import type { ServiceRequest } from '../auth/caller';
import { coversFeature } from '../common/features';
import { PICOS_PER_MICRO } from '../common/prices';
import { ApiError } from '../http/api-error';
import type { Work } from '../ledger/commands';
import type { Rates } from '../rates/price-list.service';
import type { DeductInput } from './charges/charges.input';

/** What a deduct or a hold is for, if the caller's key may charge for it. */
export function workOf({ caller }: ServiceRequest, input: DeductInput, rates: Rates): Work {
  const { feature, count } = input;
  if (caller.reach && !coversFeature(caller.reach.features, feature)) {
    throw new ApiError('feature_not_allowed', { param: 'feature' });
  }
  const rate = rates.get(feature);
  return { feature, count, price: rate && { unitPicos: rate.rateMicros * PICOS_PER_MICRO } };
}
