const TYPE_OF_STATUS = {
  400: 'invalid_request',
  401: 'unauthorized',
  402: 'invalid_request',
  403: 'forbidden',
  404: 'not_found',
  409: 'conflict',
  413: 'invalid_request',
  429: 'rate_limited',
  500: 'server_error',
  501: 'server_error',
  502: 'server_error',
  503: 'server_error',
} as const;

type Status = keyof typeof TYPE_OF_STATUS;

const describe = (status: Status, message: string) => ({
  status,
  type: TYPE_OF_STATUS[status],
  message,
});

/** Every error that the wallet answers with. The OpenAPI file and docs/errors.md come from it. */
export const ERRORS = {
  invalid_request: describe(400, 'The request is malformed, or a field has a bad value'),
  unknown_feature: describe(400, 'No rate is set for this feature'),
  invalid_cursor: describe(400, 'The cursor is not one that this list gave out'),
  invalid_signature: describe(400, 'The Stripe signature is missing, stale or wrong'),
  unauthorized: describe(401, 'A valid credential is required'),
  token_expired: describe(401, 'The bearer token has expired'),
  insufficient_balance: describe(402, 'The balance does not cover this amount'),
  cap_reached: describe(402, 'This would pass a spending cap of the wallet'),
  invalid_service_key: describe(403, 'The x-wallet-service-key header is missing or not valid'),
  key_mode_mismatch: describe(403, 'Writes need a service key; a bearer token can only read'),
  wallet_access_denied: describe(403, 'This credential cannot act on that wallet'),
  key_suspended: describe(403, 'This service key is suspended'),
  scope_not_enabled: describe(403, 'This service key lacks the scope for this route'),
  feature_not_allowed: describe(403, 'This service key cannot charge for this feature'),
  origin_not_allowed: describe(403, 'The origin is not in WALLET_ALLOWED_ORIGINS'),
  wallet_suspended: describe(403, 'This wallet is suspended'),
  role_required: describe(403, 'This route needs a staff role that the credential lacks'),
  support_limit_exceeded: describe(403, 'Support staff may add at most 500 credits in 24 hours'),
  not_found: describe(404, 'No such route or object'),
  idempotency_mismatch: describe(409, 'This idempotency key was used for a different request'),
  already_refunded: describe(409, 'This charge is already fully refunded'),
  refund_exceeds_charge: describe(409, 'The refund is more than what is left of the charge'),
  hold_captured: describe(409, 'This hold is already captured'),
  hold_released: describe(409, 'This hold is already released'),
  hold_expired: describe(409, 'This hold has expired; capture it, or make a new one'),
  already_imported: describe(409, 'This user already has a different opening balance'),
  wallet_not_empty: describe(409, 'This wallet has credits, debt, holds or a pending payment'),
  rate_changed: describe(409, 'This rate has changed since you read it'),
  balance_limit_exceeded: describe(409, 'A wallet holds at most 999,999,999.999999 credits'),
  payload_too_large: describe(413, 'The request body is too large'),
  rate_limited: describe(429, 'Too many requests; retry after the time in Retry-After'),
  internal_error: describe(500, 'The wallet failed unexpectedly; retry with the same key'),
  not_enabled: describe(501, 'This feature is not configured on this wallet'),
  upstream_error: describe(502, 'Stripe could not be reached, or refused the request'),
  ledger_unavailable: describe(503, 'The database did not answer in time; retry with the same key'),
  sso_unavailable: describe(503, "The SSO issuer's keys could not be fetched"),
  overloaded: describe(503, 'The wallet has more work than it can take; retry shortly'),
} as const;

export type ErrorCode = keyof typeof ERRORS;
