import { APICallError, generateText, jsonSchema, stepCountIs } from 'ai';
import { WalletDeniedError } from '../../../sdk/src/ai';
import { eventually } from '../../support';
import { aborted, gate } from '../real-wallet';
import { answer, TOOL_CALL, usageOf, useMeteredModels, WORDS } from './models';

const { real, setUp, setParts } = useMeteredModels();
const failureOf = (promise) =>
  promise.then(
    () => 'no failure',
    (thrown) => thrown,
  );
const tools = {
  look: { inputSchema: jsonSchema({ type: 'object' }), execute: async () => 'seen' },
};

test('holds the prompt and the most output, and charges what was reported', async () => {
  const doGenerate = async () => {
    expect((await user.details()).held).toBe(1.014);
    return answer();
  };
  const user = await setUp(10, { doGenerate });
  const remarks = { member: 'ana', description: 'A chat', metadata: { chat: '7' } };
  const providerOptions = { wallet: { userId: user.userId, ...remarks } };
  expect((await generateText({ ...user.call, providerOptions })).text).toBe(WORDS);
  expect(await user.details()).toMatchObject({ balance: 9.4, held: 0 });
  expect(await user.charges()).toMatchObject([
    { feature: 'ai.test-model', usage: { input: 100, output: 50 }, ...remarks },
  ]);
  expect(user.settlements).toMatchObject([{ status: 'captured', capture: { deducted: 0.6 } }]);
});

test.each([
  [
    'cache and reasoning inside the totals',
    usageOf({ total: 100, cacheRead: 60, cacheWrite: 10 }, { total: 50, reasoning: 20 }),
    { input: 30, cache_read: 60, cache_write: 10, output: 30, reasoning: 20 },
  ],
  [
    "an hour's cache, which only Anthropic's own report tells apart",
    usageOf(
      { total: 100, noCache: 90, cacheWrite: 10 },
      { total: 5 },
      {
        input_tokens: 90,
        output_tokens: 5,
        cache_creation_input_tokens: 10,
        cache_creation: { ephemeral_1h_input_tokens: 7 },
      },
    ),
    { input: 90, cache_write: 3, cache_write_1h: 7, output: 5 },
  ],
  [
    'parts and no totals',
    usageOf({ noCache: 7, cacheRead: 3 }, { text: 2, reasoning: 1 }),
    { input: 7, cache_read: 3, output: 2, reasoning: 1 },
  ],
  ['no input count', usageOf({}, { total: 50 }), { input: 14, output: 50 }],
  ['no output count', usageOf({ total: 100 }), { input: 100, output: 10 }],
  ['no count at all', usageOf(), { input: 14, output: 10 }],
  ['counts that are none', usageOf({ total: NaN }, { total: -1 }), { input: 14, output: 10 }],
])('charges a report with %s', async (_, reported, usage) => {
  const { call, used } = await setUp(10, { doGenerate: answer(reported) });
  await generateText(call);
  expect(await used()).toEqual([usage]);
});

test('a rate with only input and output is charged for the finer parts as those', async () => {
  await setParts('chat.plain', { input: 0.001, output: 0.01 });
  const reported = usageOf({ total: 100, cacheRead: 60 }, { total: 50, reasoning: 20 });
  const { call, balance } = await setUp(
    10,
    { doGenerate: answer(reported) },
    { feature: 'chat.plain' },
  );
  await generateText(call);
  expect([await balance(), real.errors]).toEqual([9.4, []]);
});

test.each([
  ['no limit on output', { maxOutputTokens: undefined }, 40.974],
  [
    "Anthropic's thinking budget",
    { anthropic: { thinking: { type: 'enabled', budgetTokens: 900 } } },
    10.014,
  ],
  [
    'a picture, whatever its bytes',
    {
      prompt: [
        {
          role: 'user',
          content: [{ type: 'image', image: new Uint8Array(900_000), mediaType: 'image/png' }],
        },
      ],
    },
    2.505,
  ],
])('sizes the hold for %s', async (_, { anthropic, ...given }, required) => {
  const { call } = await setUp(0, {});
  const providerOptions = { ...call.providerOptions, anthropic };
  expect(
    (await failureOf(generateText({ ...call, ...given, providerOptions }))).denial.required,
  ).toBe(required);
});

test.each([
  [
    'a short balance',
    () => ({}),
    { reason: 'insufficient_balance', denial: { balanceBefore: 1, required: 1.014 } },
  ],
  ['no user', () => ({ providerOptions: {} }), { reason: 'failure', error: { param: 'userId' } }],
  [
    'a wallet that is down',
    () => void real.proxy.reset(),
    { reason: 'failure', error: { retryable: true } },
  ],
])('with %s, the model is not called', async (_, spoil, denied) => {
  const { call, mock } = await setUp(1, { doGenerate: answer() });
  const thrown = await failureOf(generateText({ ...call, ...spoil() }));
  expect(thrown).toBeInstanceOf(WalletDeniedError);
  expect(thrown).toMatchObject(denied);
  expect(mock.doGenerateCalls).toEqual([]);
});

test('a model that has no price is not called', async () => {
  const { call, mock } = await setUp(10, { modelId: 'unheard-of' });
  expect((await failureOf(generateText(call))).error.code).toBe('unknown_feature');
  expect(mock.doGenerateCalls).toEqual([]);
});

test("the option's user is charged, whoever the call names", async () => {
  const payer = await real.userWith(10);
  const { call, balance } = await setUp(
    10,
    { doGenerate: answer() },
    { userId: () => payer.userId },
  );
  await generateText(call);
  expect([await payer.balance(), await balance()]).toEqual([9.4, 10]);
});

test('an answer that costs more than the wallet has takes all of it, and is delivered', async () => {
  const doGenerate = answer(usageOf({ total: 2000 }, { total: 50 }));
  const { call, balance, settlements } = await setUp(2, { doGenerate });
  expect((await generateText(call)).text).toBe(WORDS);
  expect([await balance(), settlements]).toMatchObject([
    0,
    [{ status: 'capped', capture: { unpaid: 0.5 } }],
  ]);
});

test('a listener that throws does not lose the answer', async () => {
  const onSettled = () => Promise.reject(new Error('Broken'));
  const { call } = await setUp(10, { doGenerate: answer() }, { onSettled });
  expect((await generateText(call)).text).toBe(WORDS);
});

test('each tool step is charged, and the loop stops when the credits run out', async () => {
  const { call, mock, balance } = await setUp(2, {
    doGenerate: async () => answer(undefined, [TOOL_CALL]),
  });
  const thrown = await failureOf(generateText({ ...call, tools, stopWhen: stepCountIs(10) }));
  expect([thrown.reason, mock.doGenerateCalls.length, await balance()]).toEqual([
    'insufficient_balance',
    2,
    0.8,
  ]);
});

test("an attempt that fails is released, and the SDK's retry is charged once", async () => {
  const responseHeaders = { 'retry-after-ms': '1' };
  const busy = new APICallError({
    message: 'Busy',
    url: '',
    requestBodyValues: {},
    statusCode: 429,
    responseHeaders,
  });
  const doGenerate = jest.fn().mockRejectedValueOnce(busy).mockResolvedValue(answer());
  // Enough for one hold at a time.
  const { call, details } = await setUp(1.5, { doGenerate });
  await generateText(call);
  expect(doGenerate).toHaveBeenCalledTimes(2);
  expect(await details()).toMatchObject({ balance: 0.9, held: 0 });
});

test('an abort before the answer is free', async () => {
  const [controller, started] = [new AbortController(), gate()];
  const doGenerate = async ({ abortSignal }) => {
    started.open();
    throw await aborted(abortSignal);
  };
  const { call, details } = await setUp(10, { doGenerate });
  const thrown = failureOf(generateText({ ...call, abortSignal: controller.signal }));
  await started.opened;
  controller.abort();
  expect((await thrown).name).toBe('AbortError');
  expect(await details()).toMatchObject({ balance: 10, held: 0 });
});

test('with the wallet down at the end, the answer is delivered and paid for afterwards, once', async () => {
  const doGenerate = async () => (real.proxy.reset(), answer());
  const { call, details, settlements } = await setUp(10, { doGenerate });
  expect((await generateText(call)).text).toBe(WORDS);
  expect(settlements).toMatchObject([{ status: 'unsettled' }]);
  await real.proxy.heal();
  await eventually(async () => (await details()).held === 0);
  expect(await real.client.capture(settlements[0].retry)).toMatchObject({
    replayed: true,
    balanceAfter: 9.4,
  });
});
