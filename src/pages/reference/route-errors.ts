import type { OpenAPIObject } from '@nestjs/swagger';
import type { AccessRule } from '../../auth/access';
import { ApiError } from '../../http/api-error';
import { type ErrorCode, ERRORS } from '../../http/error-catalogue';
import type { ClientMethod } from '../../http/openapi/decorators';

export type Operation = NonNullable<OpenAPIObject['paths'][string]['get']> & {
  'x-access': AccessRule;
  'x-route-errors'?: ErrorCode[];
  'x-fail-closed'?: object;
  'x-client-method'?: ClientMethod;
};

const KEY_ERRORS: ErrorCode[] = ['invalid_service_key', 'key_suspended', 'scope_not_enabled'];
const TOKEN_ERRORS: ErrorCode[] = ['unauthorized', 'token_expired', 'sso_unavailable'];

const ACCESS_ERRORS: Record<AccessRule['kind'], ErrorCode[]> = {
  unmetered: [],
  public: ['rate_limited'],
  service: [...KEY_ERRORS, 'key_mode_mismatch', 'rate_limited'],
  reader: [...KEY_ERRORS, ...TOKEN_ERRORS, 'wallet_access_denied', 'rate_limited'],
  staff: [...TOKEN_ERRORS, 'invalid_service_key', 'role_required', 'rate_limited'],
};

const EXAMPLE_FIELDS: Partial<Record<ErrorCode, Record<string, number>>> = {
  insufficient_balance: { balanceBefore: 4, required: 6 },
};

const RETRY_AFTER = { description: 'Seconds to wait.', schema: { type: 'integer' } };

/** A response for each status that the route can fail with, and an example for each code. */
export function errorResponses(operation: Operation): Operation['responses'] {
  const codes = new Set<string>([
    ...[
      'invalid_request',
      'payload_too_large',
      'internal_error',
      'ledger_unavailable',
      'overloaded',
    ],
    ...ACCESS_ERRORS[operation['x-access'].kind],
    ...(operation['x-route-errors'] ?? []),
  ]);
  const errors = (Object.keys(ERRORS) as ErrorCode[])
    .filter((code) => codes.has(code))
    .map((code) => new ApiError(code, { fields: EXAMPLE_FIELDS[code] }));

  const responses: Operation['responses'] = {};
  for (const status of new Set(errors.map((error) => error.status))) {
    const alike = errors.filter((error) => error.status === status);
    const example = alike[0]?.toBody('req_0mjf8x2k1a94c07d3be5f12', operation['x-fail-closed']);
    responses[status] = {
      description: alike.map(({ code, message }) => `- \`${code}\`: ${message}`).join('\n'),
      headers: status === 429 ? { 'Retry-After': RETRY_AFTER } : undefined,
      content: {
        'application/json': { schema: { $ref: '#/components/schemas/ErrorBody' }, example },
      },
    };
  }
  return responses;
}
