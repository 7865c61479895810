import type { Response } from 'express';
import { toCredits } from '../common/amounts';
import { ApiError } from '../http/api-error';
import type { Accepted, Outcome, Refusal } from '../ledger/outcomes';

/** What an answer says about a refusal beyond its code. */
export function refusalFields({ requiredMicros, fields }: Refusal, balanceMicros: bigint) {
  return requiredMicros === undefined
    ? fields
    : { balanceBefore: toCredits(balanceMicros), required: toCredits(requiredMicros), ...fields };
}

/** The error that a refusal is over HTTP. */
export function refusalError(refusal: Refusal, balanceMicros = 0n): ApiError {
  const { code, message, param } = refusal;
  return new ApiError(code, { message, param, fields: refusalFields(refusal, balanceMicros) });
}

/** Throws a refusal as its error, and marks the response if the answer is a replay. */
export function expectAccepted<Answer>(
  outcome: Outcome<Answer>,
  response?: Response,
): Accepted<Answer> {
  if (!outcome.accepted) throw refusalError(outcome.refusal, outcome.found.balanceMicros);
  if (outcome.replayed) response?.setHeader('Idempotent-Replayed', 'true');
  return outcome;
}
