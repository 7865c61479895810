import { APICallError, jsonSchema, stepCountIs, streamText } from 'ai';
import { WalletDeniedError } from '../../../sdk/src/ai';
import { eventually } from '../../support';
import { gate } from '../real-wallet';
import {
  DELTA,
  finish,
  forever,
  PROMPT,
  START,
  streamOf,
  TOOL_CALL,
  usageOf,
  useMeteredModels,
  WORDS,
} from './models';

const { real, setUp } = useMeteredModels();
const BROKEN = new Error('The connection broke');
const ERROR = { type: 'error', error: BROKEN };

/** Reads `streamText` to its end: the words, and the errors that it told of or threw. */
async function read(call, onWords?) {
  const [words, errors] = [[], []];
  const result = streamText({ ...call, onError: ({ error }) => void errors.push(error) });
  try {
    for await (const text of result.textStream) {
      words.push(text);
      await onWords?.();
    }
  } catch (thrown) {
    errors.push(thrown);
  }
  return { words, errors };
}

const setUpStream = (credits, steps, options?, onCancel?) =>
  setUp(credits, { doStream: async () => streamOf(steps, onCancel) }, options);

test('words arrive as they come, and the call is paid for by the time that it finishes', async () => {
  const firstWords = gate();
  const { call, details } = await setUpStream(10, [
    START,
    DELTA,
    () => firstWords.opened,
    DELTA,
    finish(),
  ]);
  let atFinish;
  const onFinish = async () => void (atFinish = await details());
  expect(await read({ ...call, onFinish }, firstWords.open)).toEqual({
    words: [WORDS, WORDS],
    errors: [],
  });
  expect(atFinish).toMatchObject({ balance: 9.4, held: 0 });
});

test('a denial goes to onError, and the model is not called', async () => {
  const { call, mock } = await setUpStream(1, [START, DELTA, finish()]);
  expect(await read(call)).toEqual({ words: [], errors: [expect.any(WalletDeniedError)] });
  expect(mock.doStreamCalls).toEqual([]);
});

const ESTIMATE = [{ input: 14, output: 20 }];
const REASONING = [
  { type: 'reasoning-start', id: '2' },
  { type: 'reasoning-delta', id: '2', delta: WORDS },
];
const TOOL_INPUT = [
  { type: 'tool-input-start', id: 'call_1', toolName: 'look' },
  { type: 'tool-input-delta', id: 'call_1', delta: WORDS },
];

test.each([
  ['ends without a finish', [START, DELTA, DELTA], ESTIMATE],
  ['finishes without counts', [START, DELTA, DELTA, finish(usageOf())], ESTIMATE],
  ['breaks after some words', [START, DELTA, DELTA, BROKEN], ESTIMATE],
  [
    'has errors after some words',
    [START, DELTA, DELTA, ERROR, ERROR, finish(usageOf(), 'error')],
    ESTIMATE,
  ],
  [
    'has an error, and still reports',
    [START, DELTA, ERROR, finish(undefined, 'error')],
    [{ input: 100, output: 50 }],
  ],
  ['breaks while it reasons', [...REASONING, BROKEN], [{ input: 14, output: 0, reasoning: 10 }]],
  ['breaks while it reasons in secret', [REASONING[0], BROKEN], [{ input: 14, output: 0 }]],
  ['breaks after a tool call', [...TOOL_INPUT, TOOL_CALL, BROKEN], [{ input: 14, output: 10 }]],
  [
    'finishes with nothing to say',
    [finish(usageOf({ total: 100 }, { total: 0 }))],
    [{ input: 100, output: 0 }],
  ],
  ['breaks before any word', [START, BROKEN], []],
  ['has an error before any word', [ERROR, finish(usageOf(), 'error')], []],
  ['ends before any word', [], []],
])('a stream that %s pays for what there was', async (_, steps, usage) => {
  const { call, used, details } = await setUpStream(10, steps);
  const { errors } = await read(call);
  expect([await used(), (await details()).held]).toEqual([usage, 0]);
  if (steps.includes(BROKEN) || steps.includes(ERROR)) expect(errors).toContain(BROKEN);
});

test('an abort stops the model, and pays for the words so far', async () => {
  const [controller, onCancel, onAbort] = [new AbortController(), jest.fn(), jest.fn()];
  const { call, used, details } = await setUpStream(10, [START, DELTA, forever], {}, onCancel);
  await read({ ...call, abortSignal: controller.signal, onAbort }, () => controller.abort());
  await eventually(async () => (await details()).held === 0);
  expect(await used()).toEqual([{ input: 14, output: 10 }]);
  expect([onCancel.mock.calls.length, onAbort.mock.calls.length]).toEqual([1, 1]);
});

test.each([
  [
    'breaks off',
    async (result) => {
      for await (const words of result.textStream) if (words) break;
    },
  ],
  ['never reads', () => undefined],
])('a reader that %s still pays for the whole answer', async (_, walkAway) => {
  const gone = gate();
  const { call, used } = await setUpStream(10, [
    START,
    DELTA,
    () => gone.opened,
    ...Array(50).fill(DELTA),
    finish(),
  ]);
  await walkAway(streamText(call));
  gone.open();
  await eventually(async () => expect(await used()).toEqual([{ input: 100, output: 50 }]));
});

test("cancelling the model's own stream stops the model, and pays for the words so far", async () => {
  const onCancel = jest.fn();
  const { call, used } = await setUpStream(10, [DELTA, forever], {}, onCancel);
  const prompt = [{ role: 'user', content: [{ type: 'text', text: PROMPT }] }];
  const reader = (await call.model.doStream({ ...call, prompt })).stream.getReader();
  await reader.read();
  await reader.cancel();
  await eventually(async () => expect(await used()).toEqual([{ input: 14, output: 10 }]));
  expect(onCancel).toHaveBeenCalled();
});

test('a retry and each tool step have a hold of their own, one at a time', async () => {
  const responseHeaders = { 'retry-after-ms': '1' };
  const busy = new APICallError({
    message: 'Busy',
    url: '',
    requestBodyValues: {},
    statusCode: 503,
    responseHeaders,
  });
  const doStream = jest
    .fn()
    .mockRejectedValueOnce(busy)
    .mockResolvedValueOnce(streamOf([TOOL_CALL, finish(undefined, 'tool-calls')]))
    .mockResolvedValueOnce(streamOf([START, DELTA, finish()]));
  const { call, details } = await setUp(2, { doStream });
  const tools = {
    look: { inputSchema: jsonSchema({ type: 'object' }), execute: async () => 'seen' },
  };
  expect(await read({ ...call, tools, stopWhen: stepCountIs(5) })).toEqual({
    words: [WORDS],
    errors: [],
  });
  expect(await details()).toMatchObject({ balance: 0.8, held: 0 });
});

describe('a stream with no limit on its output', () => {
  const steps = [START, ...Array(30).fill(DELTA), finish(usageOf({ total: 14 }, { total: 300 }))];
  const options = { holdOutputTokens: 100 };

  test('reserves more as it grows', async () => {
    const { call, entries } = await setUpStream(10, steps, options);
    expect((await read({ ...call, maxOutputTokens: undefined })).words).toHaveLength(30);
    expect((await entries()).slice(1).map(([, credits]) => credits)).toEqual([
      -1.014, -1.1, -1.1, 3.214, -3.014,
    ]);
  });

  test('is stopped when the credits run out', async () => {
    const onCancel = jest.fn();
    const { call, used } = await setUpStream(2, steps, options, onCancel);
    const { words, errors } = await read({ ...call, maxOutputTokens: undefined });
    expect([words.length, errors]).toMatchObject([10, [{ reason: 'insufficient_balance' }]]);
    expect(await used()).toEqual([{ input: 14, output: 110 }]);
    expect(onCancel).toHaveBeenCalled();
  });
});

describe('a stream that outlives its hold', () => {
  const ttlSeconds = 6;

  test('keeps its credits reserved', async () => {
    const outlive = async () => {
      await real.clock.advance(5);
      const expiry = `SELECT 1 FROM holds WHERE user_id = $1 AND expires_at = $2`;
      await eventually(
        async () =>
          (await real.wallet.database.query(expiry, [user.userId, real.clock.in(6)])).length === 1,
      );
      await real.clock.advance(5);
      expect((await user.details()).held).toBe(1.014);
    };
    const user = await setUpStream(10, [START, DELTA, outlive, DELTA, finish()], { ttlSeconds });
    expect(await read(user.call)).toEqual({ words: [WORDS, WORDS], errors: [] });
    expect(await user.balance()).toBe(9.4);
  });

  test('is stopped if the wallet stays down, and is paid for when that is back', async () => {
    const onCancel = jest.fn();
    const steps = [START, DELTA, () => real.proxy.reset(), DELTA, forever];
    const { call, used, settlements } = await setUpStream(10, steps, { ttlSeconds }, onCancel);
    expect(await read(call)).toMatchObject({
      words: [WORDS, WORDS],
      errors: [{ reason: 'failure' }],
    });
    expect([onCancel.mock.calls.length, settlements]).toMatchObject([1, [{ status: 'unsettled' }]]);
    await real.clock.advance(60);
    await real.proxy.heal();
    await eventually(async () => expect(await used()).toEqual(ESTIMATE));
  });
});
