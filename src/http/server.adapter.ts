import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, Request, Response } from 'express';
import { Trickle } from '../common/trickle';
import { uniqueId } from '../common/unique-ids';
import type { DeclaredRoutes } from './declared-routes.service';
import { OVERLOADED, sendError } from './error.filter';
import { answerMalformedRequest } from './malformed-request';
import { recordRequest } from './request-log';
import type { WalletRequest } from './wallet-request';

/**
 * A caller who is refused asks again. Unless refusals leave a few at a time, a flood of them fills
 * every turn of the event loop, and the charges that were admitted wait a turn for each step.
 */
const REFUSALS_PER_TURN = 224;
const MAX_WAITING_REFUSALS = 10_000;

export interface Load {
  isCrowded(): boolean;
  /** Whether the request's sender has used up its share. Only asked in a crowd. */
  isFullFor(request: IncomingMessage): Promise<boolean>;
}

/** Express under Nest, with request ids, the request log, and a way to stop without cutting anyone off. */
export class ServerAdapter extends ExpressAdapter {
  /** Both come from the application, which is made after its adapter and before it listens. */
  routes!: DeclaredRoutes;
  load!: Load;
  /** While it is set, each answer ends its connection. */
  isDraining = false;
  private readonly refusals = new Trickle(REFUSALS_PER_TURN, MAX_WAITING_REFUSALS);

  override initHttpServer(): void {
    const express = this.getInstance<Express>();
    express.disable('x-powered-by').disable('etag');

    // Express swaps the prototype of each request and response, after which V8 runs all of Node's
    // HTTP code at about half speed. Objects that are born with that prototype need no swap.
    class ExpressRequest extends IncomingMessage {}
    class ExpressResponse extends ServerResponse<ExpressRequest> {}
    express.request = Object.setPrototypeOf(ExpressRequest.prototype, express.request) as Request;
    express.response = Object.setPrototypeOf(
      ExpressResponse.prototype,
      express.response,
    ) as Response;

    const options = {
      IncomingMessage: ExpressRequest,
      ServerResponse: ExpressResponse as typeof ServerResponse,
      // Node's own refusal would have no request id, and no answer here depends on the host.
      requireHostHeader: false,
    };
    const handle = (incoming: IncomingMessage, response: ServerResponse) => {
      const request = incoming as WalletRequest;
      request.id = uniqueId('req');
      request.logFields = {};
      response.setHeader('X-Request-Id', request.id);
      recordRequest(request, response);
      // On sight: routing and reading the request would be most of the work.
      if (this.load.isCrowded() && this.routes.isNewWork(request)) {
        void this.admit(request, response as Response);
      } else express(request, response);
    };
    this.httpServer = createServer(options, handle)
      .on('checkExpectation', handle)
      .on('clientError', (cause, socket) => answerMalformedRequest(cause, socket, this.routes));
  }

  /** Objects go out directly: `response.json` would parse its own header to add the charset. */
  override reply(response: Response, body: unknown, statusCode?: number): unknown {
    if (this.isDraining) response.setHeader('Connection', 'close');
    if (typeof body !== 'object' || body?.constructor !== Object) {
      return super.reply(response, body, statusCode);
    }
    const json = JSON.stringify(body);
    response.setHeader('Content-Type', 'application/json; charset=utf-8');
    response.setHeader('Content-Length', Buffer.byteLength(json));
    // Balances and refusals must never come from a cache.
    response.setHeader('Cache-Control', 'no-store');
    if (statusCode) response.statusCode = statusCode;
    return response.end(json);
  }

  /** Stops taking connections, and waits for the requests already taken, at most `graceMs`. */
  async drain(graceMs: number): Promise<void> {
    const server = this.httpServer as Server;
    this.isDraining = true;
    const reaper = setInterval(() => server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(reaper);
    clearTimeout(deadline);
  }

  private async admit(request: WalletRequest, response: Response): Promise<void> {
    if (await this.load.isFullFor(request)) {
      this.refusals.add(() => sendError(this, this.routes, request, response, OVERLOADED));
    } else this.getInstance<Express>()(request, response);
  }
}
