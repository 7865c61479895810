import { CHARGE, CHARGED, errorBody, json, refusal, reset, startScripted } from './scripted-server';

const keysOf = (requests) => requests.map(({ body }) => body.idempotency_key);
const item = (userId) => ({ userId, feature: 'blog' });

describe('one call', () => {
  test.each([
    ['a lost connection', reset],
    ['a 429', refusal(429, 'rate_limited')],
    ['a 500', refusal(500, 'internal_error')],
    ['a 503', refusal(503, 'overloaded')],
    ["a gateway's 504 page", (response) => response.writeHead(504).end('<html>')],
  ])('is repeated after %s, under one key', async (_, fault) => {
    const { client, requests, errors } = await startScripted([fault, fault, json(CHARGE)]);
    expect(await client.deduct('usr_1', 'blog')).toEqual(CHARGED);
    expect(keysOf(requests)).toEqual(Array(3).fill(keysOf(requests)[0]));
    expect(keysOf(requests)[0]).toHaveLength(36);
    expect(errors).toEqual([]);
  });

  test.each([400, 403, 404, 409, 413, 501])('is not repeated after a %i', async (status) => {
    const { client, requests } = await startScripted([refusal(status, 'final'), json(CHARGE)]);
    expect((await client.deduct('usr_1', 'blog')).error).toMatchObject({
      status,
      code: 'final',
      retryable: false,
    });
    expect(requests).toHaveLength(1);
  });

  test('stops after five attempts, ever further apart, and gives the key that it used', async () => {
    const { client, requests, errors } = await startScripted([refusal(503, 'overloaded')]);
    expect((await client.deduct('usr_1', 'blog')).error).toEqual({
      type: 'server_error',
      code: 'overloaded',
      message: 'It was overloaded',
      requestId: 'req_1',
      status: 503,
      retryable: true,
      idempotencyKey: keysOf(requests)[0],
    });
    expect(requests).toHaveLength(5);
    expect(requests[4].atMs - requests[3].atMs).toBeGreaterThan(390);
    expect(errors).toHaveLength(1);
  });

  test('waits for Retry-After', async () => {
    const limited = refusal(429, 'rate_limited', { 'retry-after': '1' });
    const { client, requests } = await startScripted([limited, json(CHARGE)]);
    expect(await client.deduct('usr_1', 'blog')).toEqual(CHARGED);
    expect(requests[1].atMs - requests[0].atMs).toBeGreaterThanOrEqual(1000);
  });

  test.each([
    ['seconds', '7200'],
    ['a date', new Date(Date.now() + 7_200_000).toUTCString()],
  ])('fails at once when Retry-After, as %s, is past the deadline', async (_, after) => {
    const limited = refusal(429, 'rate_limited', { 'retry-after': after });
    const { client, requests } = await startScripted([limited], { timeoutMs: 3_600_000 });
    const { error } = await client.deduct('usr_1', 'blog');
    expect(error.code).toBe('rate_limited');
    expect(error.retryAfterMs).toBeGreaterThan(3_600_000);
    expect(requests).toHaveLength(1);
  });

  test('backs off as usual when Retry-After is nonsense', async () => {
    const limited = refusal(429, 'rate_limited', { 'retry-after': 'soon' });
    const { client } = await startScripted([limited, json(CHARGE)]);
    expect(await client.deduct('usr_1', 'blog')).toEqual(CHARGED);
  });

  test('repeats what it was given, though the caller changes the object', async () => {
    const { client, requests } = await startScripted([reset, json(CHARGE)]);
    const request = { ...item('usr_1'), count: 5 };
    const result = client.deduct(request);
    request.count = 1;
    await result;
    expect(requests.map(({ body }) => body.count)).toEqual([5, 5]);
  });
});

describe('a batch', () => {
  const DENIAL = { allowed: false, balanceBefore: 0, required: 1, reason: 'insufficient_balance' };

  test('repeats only the items that failed in passing, under their own keys', async () => {
    const first = [
      CHARGE,
      errorBody(503, 'overloaded'),
      DENIAL,
      errorBody(400, 'unknown_feature'),
      errorBody(429, 'rate_limited'),
    ];
    const { client, requests, errors } = await startScripted([
      json({ results: first }),
      json({ results: [CHARGE, DENIAL] }),
    ]);
    const results = await client.deductBatch([...'abcde'].map(item));

    const refused = { allowed: false, error: expect.objectContaining({ code: 'unknown_feature' }) };
    expect(results).toEqual([CHARGED, CHARGED, DENIAL, refused, DENIAL]);
    const sent = requests[0].body.items;
    expect(new Set(sent.map((body) => body.idempotency_key)).size).toBe(5);
    expect(requests[1].body.items).toEqual([sent[1], sent[4]]);
    expect(errors).toMatchObject([{ code: 'unknown_feature', call: 'deductBatch' }]);
  });

  test('tells which items were replays, by their place in the request that was answered', async () => {
    const replays = (list) => ({ 'idempotent-replayed-items': list });
    const { client } = await startScripted([
      json(
        { results: [CHARGE, CHARGE, errorBody(503, 'overloaded'), errorBody(503, 'overloaded')] },
        200,
        replays('1'),
      ),
      json({ results: [CHARGE, CHARGE] }, 200, replays('0')),
    ]);
    const results = await client.deductBatch({ items: [...'abcd'].map(item) });
    expect(results.map(({ replayed }) => replayed)).toEqual([false, true, true, false]);
  });

  test('refuses a key beside its items, which would protect none of them', async () => {
    const { client, requests, errors } = await startScripted([json({ results: [CHARGE] })]);
    expect(await client.deductBatch({ items: [item('a')], idempotencyKey: 'all' })).toEqual([]);
    expect([errors, requests]).toMatchObject([[{ param: 'idempotencyKey' }], []]);
  });

  test('keeps the answers that it has when an item never succeeds', async () => {
    const busy = errorBody(503, 'overloaded');
    const { client, requests, errors } = await startScripted([
      json({ results: [CHARGE, busy] }),
      json({ results: [busy] }),
    ]);
    const idempotencyKey = 'second';
    expect(await client.deductBatch([item('a'), { ...item('b'), idempotencyKey }])).toMatchObject([
      CHARGE,
      { allowed: false, error: { code: 'overloaded', idempotencyKey } },
    ]);
    expect(requests).toHaveLength(5);
    expect(errors).toHaveLength(1);
  });

  test('fails a bad item alone, without sending it', async () => {
    const { client, requests } = await startScripted([json({ results: [CHARGE] })]);
    expect(await client.deductBatch([{ ...item('a'), count: NaN }, null, item('c')])).toMatchObject(
      [
        { allowed: false, error: { param: 'count' } },
        { allowed: false, error: { param: 'request' } },
        CHARGE,
      ],
    );
    expect(requests[0].body.items).toMatchObject([{ user_id: 'c' }]);
  });

  test.each([
    ['too few results', [CHARGE]],
    ['too many results', [CHARGE, CHARGE, CHARGE]],
    ['malformed results', [{ allowed: true }, null]],
    ['failures that say allowed', Array(2).fill({ ...CHARGE, statusCode: 400 })],
  ])('allows nothing on %s', async (_, results) => {
    const { client } = await startScripted([json({ results })]);
    expect(await client.deductBatch([item('a'), item('b')])).toMatchObject(
      Array(2).fill({ allowed: false, error: { code: 'invalid_response' } }),
    );
  });

  test('of nothing sends nothing', async () => {
    const { client, requests, errors } = await startScripted([reset]);
    expect([await client.deductBatch([]), requests, errors]).toEqual([[], [], []]);
  });
});
