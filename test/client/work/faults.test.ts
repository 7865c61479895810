import { errorBody, json, refusal, startScripted } from '../scripted-server';

// These are the faults that a real wallet does not produce to order.
const request = { userId: 'usr_1', feature: 'chat', count: 6 };
const HOLD = {
  allowed: true,
  holdId: 'hold_1',
  held: 6,
  balanceBefore: 10,
  balanceAfter: 4,
  expiresAt: '2030-01-01T00:00:00.000Z',
};
const hold = json(HOLD);
const using = (count) => (running) => {
  running.setCount(count);
  return 'answer';
};
const stepsOf = (requests) => requests.map(({ url }) => url.split('/').pop());

test("the work's own error reaches the caller although the release fails", async () => {
  const { client, requests, errors } = await startScripted([hold, refusal(403, 'key_suspended')]);
  const thrown = new Error('The model is down');
  await expect(client.withHold(request, () => Promise.reject(thrown))).rejects.toBe(thrown);
  expect(stepsOf(requests)).toEqual(['holds', 'release']);
  expect(errors).toMatchObject([{ call: 'withHold', code: 'key_suspended' }]);
});

test('a capture that fails releases nothing, and says what to retry', async () => {
  const { client, requests, errors } = await startScripted([hold, refusal(503, 'overloaded')]);
  expect(await client.withHold(request, using(9))).toMatchObject({
    allowed: true,
    value: 'answer',
    settlement: {
      status: 'unsettled',
      retry: { userId: 'usr_1', holdId: 'hold_1', count: 9, partial: true },
      error: { code: 'overloaded', retryable: true },
    },
  });
  expect(stepsOf(requests)).toEqual(['holds', ...Array(5).fill('capture')]);
  expect(errors).toHaveLength(1);
});

test("when an invalid count's stand-in fails too, the retry is for the hold's own", async () => {
  const { client } = await startScripted([hold, refusal(403, 'key_suspended')]);
  const { settlement } = await client.withHold(request, using(NaN));
  expect(settlement.status).toBe('unsettled');
  expect(settlement.retry).not.toHaveProperty('count');
});

test('a 409 that names no earlier capture is not taken for a payment', async () => {
  const mismatch = json(errorBody(409, 'idempotency_mismatch', { capture: {} }), 409);
  const { client, requests } = await startScripted([hold, mismatch]);
  expect((await client.withHold(request, using(2))).settlement.status).toBe('unsettled');
  expect(stepsOf(requests)).toEqual(['holds', 'capture']);
});

test('a job whose every hold is released gives up, and says what to retry', async () => {
  const reply = (response, { url }) =>
    (url.endsWith('holds') ? hold : refusal(409, 'hold_released'))(response);
  const { client, requests } = await startScripted([reply]);
  const { settlement } = await client.withHold({ ...request, idempotencyKey: 'job' }, using(2));
  expect(settlement).toMatchObject({ status: 'unsettled', retry: { job: request } });
  expect(requests).toHaveLength(10);
});

describe('renewal, by a clock that the test turns,', () => {
  const stubFetch = (answer) => jest.spyOn(globalThis, 'fetch').mockImplementation(answer);
  beforeEach(() => void jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] }));
  afterEach(() => void jest.useRealTimers().restoreAllMocks());

  /** Starts work that never ends, against a wallet that is up while `isUp()`. */
  async function startWork(isUp, ttlSeconds = 900) {
    const { client } = await startScripted([]);
    const sent = stubFetch(async () =>
      isUp() ? Response.json(HOLD) : Promise.reject(new Error()),
    );
    const signal = await new Promise<AbortSignal>((resolve) =>
      client.withHold(
        { ...request, ttlSeconds },
        (running) => new Promise(() => resolve(running.signal)),
      ),
    );
    return { signal, sent };
  }

  test('comes three times in a lifetime, and outlasts a short outage', async () => {
    let isUp = true;
    const { signal, sent } = await startWork(() => isUp);
    await jest.advanceTimersByTimeAsync(901_000);
    expect(sent).toHaveBeenCalledTimes(4);
    isUp = false;
    await jest.advanceTimersByTimeAsync(700_000);
    isUp = true;
    await jest.advanceTimersByTimeAsync(3_600_000);
    expect(signal.aborted).toBe(false);
  });

  test('tells the work before the hold expires in a long outage, and then stops', async () => {
    let isUp = true;
    const { signal } = await startWork(() => isUp);
    isUp = false;
    await jest.advanceTimersByTimeAsync(800_000);
    expect(signal.aborted).toBe(false);
    await jest.advanceTimersByTimeAsync(99_000);
    expect(signal.reason.cause.error.code).toBe('connection_failed');
    expect(jest.getTimerCount()).toBe(0);
  });

  test("tells the work when the hold's longest life is nearly over", async () => {
    const { signal } = await startWork(() => true, 86_400);
    await jest.advanceTimersByTimeAsync(6.8 * 86_400_000);
    expect(signal.aborted).toBe(false);
    await jest.advanceTimersByTimeAsync(0.19 * 86_400_000);
    expect(signal.aborted).toBe(true);
  });
});
