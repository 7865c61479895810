import type { Reply } from './exchange';
import { Failure, invalidResponse } from './failure';
import { isRecord } from './shapes';

export function failureOf({ status, headers, body }: Reply): Failure {
  const retryAfterMs = parseRetryAfter(headers.get('retry-after'));
  const known = {
    status,
    requestId: headers.get('x-request-id'),
    ...(retryAfterMs !== undefined && { retryAfterMs }),
  };
  // 501 says that a feature is off, which no retry mends.
  const isPassing = status === 429 || (status >= 500 && status !== 501);
  const said = isRecord(body) ? body : {};
  const { type, code, message, param } = said;
  if (typeof type === 'string' && typeof code === 'string' && typeof message === 'string') {
    const details = { type, code, message, ...known, ...(typeof param === 'string' && { param }) };
    return new Failure(details, isPassing, said);
  }
  // Browsers and workers show a redirect that was not followed as status 0.
  const isRedirect = status === 0 || (status >= 300 && status < 400);
  const fault = isRedirect
    ? 'is a redirect, which is never followed; set baseUrl to the final address'
    : "does not have the shape of the wallet's answer";
  return invalidResponse(`The reply (HTTP ${status}) ${fault}`, known, isPassing);
}

/** The header is either seconds or a date. */
function parseRetryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const waitMs = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(waitMs) ? undefined : Math.max(waitMs, 0);
}
