import { CHARGE, json, startScripted } from './scripted-server';

const charge = { userId: 'usr_1', feature: 'blog' };

test('both forms of deduct send the same request', async () => {
  const { client, requests } = await startScripted([json(CHARGE)]);
  await client.deduct('usr_1', 'blog', '2.5', 'job-1');
  await client.deduct({ ...charge, count: '2.5', idempotencyKey: 'job-1' });
  const body = { user_id: 'usr_1', feature: 'blog', count: '2.5', idempotency_key: 'job-1' };
  expect(requests.map((request) => request.body)).toEqual([body, body]);
});

test('both forms of listTransactions send the same request', async () => {
  const { client, requests } = await startScripted([json({ items: [], nextCursor: null })]);
  const page = { limit: 5, cursor: 'c+1', type: ['deduct', 'refund'] };
  await client.listTransactions('a b&c', page);
  await client.listTransactions({ userId: 'a b&c', ...page });
  const query = 'user_id=a%20b%26c&limit=5&cursor=c%2B1&type=deduct%2Crefund';
  expect(requests.map(({ url }) => url)).toEqual(Array(2).fill(`/io/wallet/transactions?${query}`));
});

test('each call without a key, or with an empty one, gets a key of its own', async () => {
  const { client, requests } = await startScripted([json(CHARGE)]);
  for (const key of [undefined, null, '', '']) await client.deduct('usr_1', 'blog', 1, key);
  const keys = requests.map(({ body }) => body.idempotency_key);
  expect(keys).toEqual(Array(4).fill(expect.stringMatching(/^[\da-f-]{36}$/)));
  expect(new Set(keys).size).toBe(4);
});

test.each([NaN, Infinity, -Infinity, null, '', true, 5n, { count: 5 }, () => 5])(
  'an amount of %p is refused by name, and never sent as absent',
  async (count) => {
    const { client, requests, errors } = await startScripted([json(CHARGE)]);
    await client.deduct('usr_1', 'blog', count);
    await client.deduct({ ...charge, count });
    await client.hold({ ...charge, count });
    await client.capture({ userId: 'usr_1', holdId: 'hold_1', count });
    await client.refund({ userId: 'usr_1', transactionId: 'txn_1', credits: count });
    expect(errors.map(({ param }) => param)).toEqual([...Array(4).fill('count'), 'credits']);
    expect(requests).toEqual([]);
  },
);

const bonus = { userId: 'usr_1', credits: 5, reason: 'Welcome' };

test.each([
  ['cuont', (client) => client.deduct({ ...charge, cuont: 500 })],
  ['idempotency_key', (client) => client.deduct({ ...charge, idempotency_key: 'job-1' })],
  ['count', (client) => client.deduct(charge, undefined, 500)],
  ['feature', (client) => client.deduct('usr_1')],
  ['userId', (client) => client.getBalance('usr_\ud800')],
  ['holdId', (client) => client.release({ userId: 'usr_1', holdId: '..' })],
  ['expiresAt', (client) => client.grant({ ...bonus, expiresAt: new Date('never') })],
  ['usage', (client) => client.deduct({ ...charge, usage: null })],
  ['usage', (client) => client.deduct({ ...charge, usage: new Map([['input', 5]]) })],
  [
    'usage.output',
    (client) => client.deduct({ ...charge, usage: { input: 5, output: undefined } }),
  ],
  ['lowBalance', (client) => client.setAlerts({ userId: 'usr_1' })],
  ['name', (client) => client.deleteCap({ userId: 'usr_1', name: '..' })],
  ['work', (client) => client.withHold(charge)],
])('a bad %s is refused by name', async (param, call) => {
  const { client, requests, errors } = await startScripted([json(CHARGE)]);
  await call(client);
  expect(errors).toMatchObject([{ code: 'invalid_request', param, requestId: null }]);
  expect(errors[0].message).toContain(param);
  expect(requests).toEqual([]);
});

test('a numeric user id means its digits', async () => {
  const { client, requests } = await startScripted([json(CHARGE)]);
  await client.deduct(1234, 'blog');
  expect(requests[0].body.user_id).toBe('1234');
});

test('a count behind a getter of a class is sent', async () => {
  const { client, requests } = await startScripted([json(CHARGE)]);
  class Job {
    #pages = 7;
    get count() {
      return this.#pages;
    }
  }
  await client.deduct(Object.assign(new Job(), charge));
  expect(requests[0].body.count).toBe(7);
});

test('a hold id stays one segment of the path', async () => {
  const { client, requests } = await startScripted([json({ released: 1, balanceAfter: 1 })]);
  await client.release({ userId: 'usr_1', holdId: '../deduct?$&' });
  expect(requests[0].url).toBe('/io/wallet/holds/..%2Fdeduct%3F%24%26/release');
});
