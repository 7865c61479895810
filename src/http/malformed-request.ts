import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { logger } from '../common/logger';
import { uniqueId } from '../common/unique-ids';
import { ApiError } from './api-error';
import type { DeclaredRoutes } from './declared-routes.service';

/** What Node's HTTP parser refuses never reaches Nest, and still gets the one error body. */
export function answerMalformedRequest(
  cause: Error & { code?: string },
  socket: Duplex,
  routes: DeclaredRoutes,
): void {
  const current = (socket as { _httpMessage?: { headersSent: boolean } })._httpMessage;
  if (!socket.writable || cause.code === 'ECONNRESET' || current?.headersSent) {
    socket.destroy();
    return;
  }
  const error = describe(cause.code);
  const requestId = uniqueId('req');
  // The route is not known, so the body denies for all of them.
  const body = JSON.stringify(error.toBody(requestId, routes.everyFailClosedValue));
  logger.info({ request_id: requestId, status: error.status, code: error.code }, 'request');
  const head = [
    `HTTP/1.1 ${error.status} ${STATUS_CODES[error.status]}`,
    `X-Request-Id: ${requestId}`,
    'Content-Type: application/json; charset=utf-8',
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}

function describe(code: string | undefined): ApiError {
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new ApiError('payload_too_large', { message: 'The URL and headers are too large' });
  }
  const timedOut = code === 'ERR_HTTP_REQUEST_TIMEOUT';
  return new ApiError('invalid_request', {
    message: timedOut ? 'The request did not arrive in time' : 'The request is not valid HTTP',
  });
}
