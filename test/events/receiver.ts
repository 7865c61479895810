import { createServer, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { afterFile, bodyOf, eventually, listen, type Wallet } from '../support';

export const ON_LOOPBACK = { WALLET_ENDPOINT_NETWORKS: '127.0.0.1' };

export const answerWith =
  (status: number, headers = {}) =>
  (response: ServerResponse) =>
    void response.writeHead(status, headers).end();

/** A product's server on loopback. It keeps every request, and answers as `answer` says. */
export async function startReceiver(answer = answerWith(204), certificate?: object) {
  const receiver = { answer, requests: [], connections: 0, port: 0, url: '' };
  const server = certificate ? createTlsServer(certificate) : createServer();
  server.on('connection', () => (receiver.connections += 1));
  server.on('request', async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    receiver.requests.push({ url: request.url, headers: request.headers, body });
    receiver.answer(response);
  });
  receiver.port = await listen(server);
  receiver.url = `http${certificate ? 's' : ''}://127.0.0.1:${receiver.port}/events`;
  afterFile(() => {
    server.close();
    server.closeAllConnections();
  });
  return receiver;
}

/** The event in a request. Throws unless Standard Webhooks' own package accepts it. */
export const verified = (secret: string, { body, headers }) =>
  new Webhook(secret).verify(body, headers) as { id: string; type: string; data };

/** Registers an endpoint, and gives the calls that staff make about it. */
export async function register(wallet: Wallet, url: string, fields = {}) {
  const { id, secret } = await bodyOf(
    wallet.admin.post('/admin/api/endpoints', { url, ...fields }),
  );
  const path = `/admin/api/endpoints/${id}`;
  const deliveries = async (query = {}) =>
    (await bodyOf(wallet.admin.get(`${path}/deliveries?${new URLSearchParams(query)}`))).items;
  return {
    id,
    secret,
    path,
    deliveries,
    read: () => bodyOf(wallet.admin.get(path)),
    act: (action: string, body = {}) => bodyOf(wallet.admin.post(`${path}/${action}`, body)),
    /** Waits until the newest delivery has these fields. */
    expectLatest: (expected) =>
      eventually(async () => {
        const [latest] = await deliveries();
        expect(latest).toMatchObject(expected);
        return latest;
      }),
  };
}

export async function deleteEndpoints(wallet: Wallet) {
  for (const { id } of (await bodyOf(wallet.admin.get('/admin/api/endpoints'))).items) {
    await bodyOf(wallet.admin.delete(`/admin/api/endpoints/${id}`));
  }
}
