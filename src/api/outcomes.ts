import type { Response } from 'express';
import { formatCredits, toCredits } from '../common/amounts';
import { ApiError, invalidField } from '../http/api-error';
import type { Accepted, Outcome, Refusal } from '../ledger/outcomes';

/** The error that a refusal is over HTTP. */
export function refusalError(refusal: Refusal, balanceMicros = 0n): ApiError {
  switch (refusal.reason) {
    case 'insufficient_balance':
      return new ApiError(refusal.reason, {
        fields: {
          balanceBefore: toCredits(balanceMicros),
          required: toCredits(refusal.requiredMicros),
        },
      });
    case 'refund_exceeds_charge':
      return new ApiError(refusal.reason, {
        param: 'credits',
        message: `Only ${formatCredits(refusal.refundableMicros)} credits of this charge are left to refund`,
      });
    case 'cost_too_large':
      return invalidField(
        'count',
        "times the feature's rate is more than 999,999,999.999999 credits",
      );
    case 'expiry_in_past':
      return invalidField('expires_at', 'must be in the future');
    case 'not_a_charge':
      return invalidField('transaction_id', 'must name a deduct: nothing else can be refunded');
    case 'wallet_not_found':
      return new ApiError('not_found', { message: 'No such wallet' });
    case 'hold_not_found':
      return new ApiError('not_found', { message: 'No such hold' });
    case 'charge_not_found':
      return new ApiError('not_found', { message: 'No such charge' });
    case 'unknown_feature':
      return new ApiError(refusal.reason, { param: 'feature' });
    case 'idempotency_mismatch':
      return new ApiError(refusal.reason, { param: 'idempotency_key' });
    case 'feature_not_allowed':
    case 'wallet_suspended':
    case 'hold_captured':
    case 'hold_released':
    case 'already_refunded':
    case 'already_imported':
    case 'balance_limit_exceeded':
      return new ApiError(refusal.reason);
  }
}

/** Throws a refusal as its error, and marks the response if the answer is a replay. */
export function expectAccepted(outcome: Outcome, response?: Response): Accepted {
  if (!outcome.accepted) throw refusalError(outcome.refusal, outcome.found.balanceMicros);
  if (outcome.replayed) response?.setHeader('Idempotent-Replayed', 'true');
  return outcome;
}
