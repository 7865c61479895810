import { randomUUID } from 'node:crypto';
import { ADMIN_TOKEN, SERVICE_KEY } from './servers';

export const FEATURE = 'blog.article.generate';
export const WALLET_COUNT = 10_000;

const HEADERS = `HTTP/1.1\r\nHost: localhost\r\nx-wallet-service-key: ${SERVICE_KEY}\r\n`;

export const userNumber = (index: number) => `usr_${String(index).padStart(8, '0')}`;
export const anyUser = () => userNumber(Math.floor(Math.random() * WALLET_COUNT));
export const firstUser = () => userNumber(0);

/** What a load sends, and how much of the work in an answer counts. */
export interface Workload {
  request(): string;
  count(body: string): number;
}

const post = (path: string, body: string) =>
  `POST ${path} ${HEADERS}Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

// Random keys, which are the hardest on indexes.
const charge = (userId: string) =>
  `{"user_id":"${userId}","feature":"${FEATURE}","count":1,"idempotency_key":"${randomUUID()}"}`;

function countAllowed(body: string) {
  let count = 0;
  for (let at = 0; (at = body.indexOf('"allowed":true', at) + 1);) count += 1;
  return count;
}

export const charges = (pickUser: () => string): Workload => ({
  request: () => post('/io/wallet/deduct', charge(pickUser())),
  count: countAllowed,
});

export const batches = (pickUser: () => string, size = 100): Workload => ({
  request: () =>
    post(
      '/io/wallet/deduct/batch',
      `{"items":[${Array.from({ length: size }, () => charge(pickUser()))}]}`,
    ),
  count: countAllowed,
});

export const historyPages = (pickUser: () => string): Workload => ({
  request: () => `GET /io/wallet/transactions?limit=10&user_id=${pickUser()} ${HEADERS}\r\n`,
  count: (body) => Number(body.startsWith('{"items":[{')),
});

export const modelCharges = (pickUser: () => string, feature: string): Workload => ({
  request: () =>
    post(
      '/io/wallet/deduct',
      JSON.stringify({
        user_id: pickUser(),
        feature,
        usage: { input: 176, cache_read: 1024, output: 300, reasoning: 120 },
        member: 'mem_4821',
        description: 'Summarise the quarterly report',
        idempotency_key: randomUUID(),
      }),
    ),
  count: countAllowed,
});

export const usageReads = (pickUser: () => string, query: string): Workload => ({
  request: () => `GET /io/wallet/usage?${query}&user_id=${pickUser()} ${HEADERS}\r\n`,
  count: (body) => Number(body.startsWith('{"items":[{')),
});

export const workFor = (user_id: string) => ({
  user_id,
  feature: FEATURE,
  idempotency_key: randomUUID(),
});

/** Any write of a product. Each answer counts unless it is a denial. */
export const requestsTo = (route: string, bodyOf: () => object, key = SERVICE_KEY): Workload => ({
  request: () => post(`/io/wallet/${route}`, JSON.stringify(bodyOf())).replace(SERVICE_KEY, key),
  count: (body) => Number(!body.includes('"allowed":false')),
});

/** Issues a key for a product of its own. */
export async function productKey(port: number, scope: string) {
  const issued = await fetch(`http://127.0.0.1:${port}/admin/api/keys`, {
    method: 'POST',
    headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
    body: JSON.stringify({ product: 'blog', scopes: [scope], features: ['blog.*'] }),
  });
  return (await issued.json()).key;
}

/** One call of a product, which has to succeed: its answer, and how long that took. */
export async function timeCall(port: number, method: string, route: string, fields?: object) {
  const startMs = performance.now();
  const response = await fetch(`http://127.0.0.1:${port}/io/wallet/${route}`, {
    method,
    headers: { 'x-wallet-service-key': SERVICE_KEY, 'content-type': 'application/json' },
    body: JSON.stringify(fields),
  });
  const body = await response.json();
  if (!response.ok) throw new Error(`${method} ${route} failed: ${JSON.stringify(body)}`);
  return { body, ms: performance.now() - startMs };
}
