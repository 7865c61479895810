import { lookup } from 'node:dns/promises';
import { setMaxListeners } from 'node:events';
import { Agent, type IncomingMessage, type OutgoingHttpHeaders, request } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import { isIP } from 'node:net';
import { Injectable } from '@nestjs/common';
import { Settings } from '../../config/settings';
import type { EventBody } from '../feed/event.dto';
import { addressGuard } from './addresses';
import { ForbiddenAddressError, guardedLookup } from './guarded-lookup';
import { retryAfterSeconds } from './retries';
import { signedHeaders } from './signing';

export const ANSWER_TIMEOUT_MS = 15_000;

/** A body is read only so that its connection can be used again. */
const BODY_TIMEOUT_MS = 1000;
const MAX_BODY_BYTES = 65_536;

export interface Destination {
  readonly url: string;
  readonly secrets: readonly string[];
}

export interface Reply {
  readonly status: number | null;
  /** Null if the endpoint took the event. It never quotes the URL or the answer. */
  readonly error: string | null;
  readonly retryAfterSeconds: number;
}

const unanswered = (error: string): Reply => ({ status: null, error, retryAfterSeconds: 0 });

/** The reply of an attempt that the wallet itself broke off. */
export const INTERRUPTED = unanswered('The wallet stopped before the answer came');
const TIMED_OUT = unanswered(`No answer within ${ANSWER_TIMEOUT_MS / 1000} seconds`);
const CLOSED = unanswered('The connection closed without an answer');

/** Makes one signed attempt. It follows no redirect, and connects only where the guard permits. */
@Injectable()
export class Sender {
  private readonly permits: (address: string) => boolean;
  private readonly agents: Record<string, Agent>;
  private readonly stopping = new AbortController();

  constructor({ endpointNetworks }: Settings) {
    this.permits = addressGuard(endpointNetworks);
    const options = {
      lookup: guardedLookup(this.permits, (host) => lookup(host, { all: true })),
      keepAlive: true,
      // Most servers close an idle connection after five seconds or more.
      timeout: 4000,
    };
    this.agents = { 'http:': new Agent(options), 'https:': new TlsAgent(options) };
    setMaxListeners(0, this.stopping.signal);
  }

  async send({ url, secrets }: Destination, event: EventBody): Promise<Reply> {
    const target = new URL(url);
    // A socket looks up no literal address.
    const host = target.hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) && !this.permits(host)) return describeFailure(new ForbiddenAddressError(host));

    const body = JSON.stringify(event);
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'universal-wallet',
      ...signedHeaders(secrets, event.id, body, Date.now()),
    };
    return this.post(target, headers, body, performance.now() + ANSWER_TIMEOUT_MS);
  }

  /** Breaks off every attempt, and all later ones. */
  stop(): void {
    this.stopping.abort();
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  private post(url: URL, headers: OutgoingHttpHeaders, body: string, deadlineMs: number) {
    const { signal } = this.stopping;
    return new Promise<Reply>((resolve) => {
      const agent = this.agents[url.protocol];
      const outgoing = request(url, { method: 'POST', headers, agent, signal });
      let reply: Reply | Promise<Reply> | undefined;
      const cutOff = () => {
        reply ??= TIMED_OUT;
        outgoing.destroy();
      };
      let timer = setTimeout(cutOff, deadlineMs - performance.now());

      outgoing.on('response', (incoming) => {
        reply = describeAnswer(incoming);
        clearTimeout(timer);
        timer = setTimeout(cutOff, BODY_TIMEOUT_MS);
        let bytes = 0;
        incoming.on('data', ({ length }: Buffer) => (bytes += length) > MAX_BODY_BYTES && cutOff());
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        if (signal.aborted) reply ??= INTERRUPTED;
        // The endpoint closed a kept connection just as it was used, which is no failure of its own.
        const isStale = outgoing.reusedSocket && error.code === 'ECONNRESET';
        reply ??= isStale ? this.post(url, headers, body, deadlineMs) : describeFailure(error);
      });
      outgoing.on('close', () => {
        clearTimeout(timer);
        resolve(reply ?? CLOSED);
      });
      outgoing.end(body);
    });
  }
}

function describeAnswer({ statusCode: status = 0, headers }: IncomingMessage): Reply {
  if (status >= 200 && status < 300) return { status, error: null, retryAfterSeconds: 0 };
  const isRedirect = status >= 300 && status < 400;
  return {
    status,
    error: `The endpoint answered ${status}${isRedirect ? ', and redirects are not followed' : ''}`,
    retryAfterSeconds: retryAfterSeconds(headers['retry-after'], Date.now()),
  };
}

function describeFailure(error: NodeJS.ErrnoException): Reply {
  if (error instanceof ForbiddenAddressError) return unanswered(error.message);
  return unanswered(`The connection failed: ${error.code ?? error.name}`);
}
