import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { type AbstractHttpAdapter, HttpAdapterHost } from '@nestjs/core';
import type { Response } from 'express';
import { logger } from '../common/logger';
import { OverloadedError, UnavailableError } from '../database/failures';
import { ApiError } from './api-error';
import { DeclaredRoutes } from './declared-routes.service';
import type { WalletRequest } from './wallet-request';

export const OVERLOADED = new ApiError('overloaded', { retryAfterSeconds: 1 });

let outageLoggedAtMs = -Infinity;

/** The catalogue's answer for anything that was thrown. What is not expected is logged. */
export function toApiError(error: unknown, requestId: string): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof OverloadedError) return OVERLOADED;
  if (error instanceof UnavailableError) {
    // An outage fails every request; its cause is worth one line a second.
    if (performance.now() - outageLoggedAtMs > 1000) {
      outageLoggedAtMs = performance.now();
      logger.error({ request_id: requestId, error }, 'database unavailable');
    }
    return new ApiError('ledger_unavailable');
  }
  if (error instanceof HttpException && error.getStatus() === 404) return new ApiError('not_found');
  // Nest's form of Express's complaint about a path parameter.
  if (error instanceof URIError || (error instanceof HttpException && error.getStatus() === 400)) {
    return new ApiError('invalid_request', { message: 'The path is not percent-encoded UTF-8' });
  }
  logger.error({ request_id: requestId, error }, 'unexpected error');
  return new ApiError('internal_error');
}

export function sendError(
  adapter: AbstractHttpAdapter,
  routes: DeclaredRoutes,
  request: WalletRequest,
  response: Response,
  error: ApiError,
): void {
  request.logFields.code = error.code;
  if (response.headersSent) {
    // Part of a stream has left. Breaking the connection keeps it from passing for the whole.
    // In HTTP/1.0, which nginx speaks by default, a close is the proper end; only a reset is a break.
    if (request.httpVersion === '1.0') response.socket?.resetAndDestroy();
    response.destroy();
    return;
  }
  const { retryAfterSeconds } = error.details;
  if (retryAfterSeconds !== undefined) response.setHeader('Retry-After', retryAfterSeconds);
  if (error.status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
  const body = error.toBody(request.id, routes.failClosedValue(request));
  adapter.reply(response, body, error.status);
}

/** Gives every error, from any layer, the one error body. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly routes: DeclaredRoutes,
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const [request, response] = host.getArgs<[WalletRequest, Response]>();
    sendError(
      this.adapterHost.httpAdapter,
      this.routes,
      request,
      response,
      toApiError(thrown, request.id),
    );
  }
}
