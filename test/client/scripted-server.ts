import { createServer } from 'node:http';
import { createWalletClient } from '../../sdk/src';
import { listen } from '../support/ports';

export const SERVICE_KEY = 'key_that_must_never_be_shown';

export const CHARGE = {
  allowed: true,
  balanceBefore: 5,
  balanceAfter: 4,
  deducted: 1,
  transactionId: 'txn_1',
};

/** What the client makes of that answer. */
export const CHARGED = { ...CHARGE, replayed: false };

export const errorBody = (statusCode, code, fields = {}) => ({
  error: `It was ${code}`,
  type: statusCode >= 500 ? 'server_error' : 'invalid_request',
  code,
  message: `It was ${code}`,
  param: null,
  request_id: 'req_1',
  statusCode,
  ...fields,
});

export const json =
  (body, status = 200, headers = {}) =>
  (response) => {
    response.writeHead(status, {
      'content-type': 'application/json',
      'x-request-id': 'req_1',
      ...headers,
    });
    response.end(JSON.stringify(body));
  };

export const refusal = (status, code, headers = {}) =>
  json(errorBody(status, code), status, headers);

export const reset = (response) => response.socket.resetAndDestroy();

const servers = [];

async function stop(server) {
  server.closeAllConnections();
  await new Promise((resolve) => server.close(resolve));
}

afterEach(() => Promise.all(servers.splice(0).map(stop)));

/**
 * A loopback server that misbehaves to order, and a client of it. Each request gets the next of
 * `replies`, and the last one repeats.
 */
export async function startScripted(replies, options = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    let text = '';
    for await (const chunk of request.setEncoding('utf8')) text += chunk;
    const { method, url, headers } = request;
    const seen = {
      method,
      url,
      headers,
      body: text ? JSON.parse(text) : undefined,
      atMs: Date.now(),
    };
    const reply = replies[Math.min(requests.length, replies.length - 1)];
    requests.push(seen);
    reply(response, seen);
  });
  servers.push(server);

  const baseUrl = `http://127.0.0.1:${await listen(server)}`;
  const errors = [];
  const onError = (error, context) => errors.push({ ...error, ...context });
  const client = createWalletClient({ baseUrl, serviceKey: SERVICE_KEY, onError, ...options });
  return { client, requests, errors, baseUrl, stop: () => stop(server) };
}

export async function collect(steps) {
  const all = [];
  for await (const step of steps) all.push(step);
  return all;
}
