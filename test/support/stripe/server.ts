import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../ports';
import { unique } from '../values';
import { createAccount } from './account';
import { answer, failure } from './api';

export const STRIPE_KEY = 'sk_test_standIn0123456789abcdef';
export const WEBHOOK_SECRET = 'whsec_standIn0123456789abcdef';

/** A stateful stand-in for Stripe's API, on loopback. It needs no test runner. */
export async function serveStripe() {
  const account = createAccount();
  const requests = [];
  const answersByKey = new Map();
  let fault: { status: number | 'reset'; times: number; path: string } | undefined;
  let loss: { times: number; path: string } | undefined;
  const holds = new Set<{
    path: string;
    method?: string;
    reach(): void;
    released: Promise<void>;
  }>();

  function decide(request) {
    if (!/^Bearer [sr]k_(test|live)_standIn/.test(request.headers.authorization))
      return failure(401);
    if (fault && request.path.includes(fault.path) && fault.times-- > 0) {
      return fault.status === 'reset' ? undefined : failure(fault.status);
    }
    return answer(account, request);
  }

  const server = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const { pathname: path, search } = new URL(incoming.url, 'http://stripe.test');
    const form = await text(incoming).catch(() => '');
    const parameters = Object.fromEntries(new URLSearchParams(form || search));
    const request = { method, path, parameters, headers, atMs: performance.now() };
    requests.push(request);

    // Stripe replays whatever it first answered under a key, failures too.
    const key = headers['idempotency-key'];
    const reply = answersByKey.get(key) ?? decide(request);
    if (!reply) return void incoming.socket.destroy();
    if (key) answersByKey.set(key, reply);
    if (loss && path.includes(loss.path) && loss.times-- > 0) return void incoming.socket.destroy();
    const body = JSON.stringify(reply.body);

    const hold = [...holds].find(
      (each) => path.includes(each.path) && (each.method ?? method) === method,
    );
    holds.delete(hold);
    hold?.reach();
    await hold?.released;
    response
      .writeHead(reply.status, { 'content-type': 'application/json', 'request-id': unique('req') })
      .end(body);
  });
  const url = `http://127.0.0.1:${await listen(server)}`;

  return {
    ...account,
    url,
    /** Every request so far: `{ method, path, parameters, headers, atMs }`. */
    requests,
    /** The settings that point a wallet at this stand-in. */
    env: {
      STRIPE_SECRET_KEY: STRIPE_KEY,
      STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
      STRIPE_API_URL: url,
    },
    /** Fails requests (whose path contains `path`) until `heal`, or so many `times`. */
    fail(status: number | 'reset', { times = Infinity, path = '' } = {}) {
      fault = { status, times, path };
    },
    /** Carries such requests out, and then hangs up without an answer. */
    loseReplies({ times = Infinity, path = '' } = {}) {
      loss = { times, path };
    },
    heal() {
      fault = loss = undefined;
    },
    /** As Stripe may after 24 hours. */
    forgetKeys: () => answersByKey.clear(),
    /** Works out the answer to the next such request at once, and sends it only on `release`. */
    holdNext(path = '', method?: string) {
      let reach: () => void;
      let release: () => void;
      const reached = new Promise<void>((resolve) => (reach = resolve));
      holds.add({ path, method, reach, released: new Promise((resolve) => (release = resolve)) });
      return { reached, release };
    },
    close() {
      server.close().closeAllConnections();
    },
  };
}
