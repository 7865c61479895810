import {
  bodyOf,
  createCustomer,
  expectError,
  expectInvalid,
  inParallel,
  startWallet,
  unique,
} from '../support';
import { listedRate, ratePath } from './models';

const chat = (fields = {}) => ({
  mode: 'chat',
  input_cost_per_token: 2e-6,
  output_cost_per_token: 8e-6,
  ...fields,
});

const LIST = {
  'acme/Small:1@eu': chat({
    input_cost_per_token_batches: 1e-6,
    search_context_cost_per_query: { low: 0.01 },
  }),
  'acme-large': chat({
    cache_read_input_token_cost: 2.0000000000000002e-7,
    cache_creation_input_token_cost: 2.5e-6,
    input_cost_per_token_above_100k_tokens: 4e-6,
    output_cost_per_token_above_100k_tokens: 1.2e-5,
  }),
  'other-embedding': { mode: 'embedding', input_cost_per_token: 1.1e-11 },
};

let wallet;
beforeAll(async () => (wallet = await startWallet()));

const send = (list, query) =>
  wallet.admin.post(`/admin/api/imports/prices?${new URLSearchParams(query)}`, list);
const counts = (created, changed, unchanged, skipped = []) => ({
  created,
  changed,
  unchanged,
  skipped,
});
const newPrefix = () => `${unique('test.ai')}.`;

async function priceOf(entry) {
  const report = await bodyOf(
    send({ model: entry, other: {} }, { models: 'model', dry_run: true, details: true }),
  );
  return report.changes[0]?.after ?? report.skipped[0].reason;
}

test('a list becomes rates with every token part, its tiers and the markup', async () => {
  expect(await bodyOf(send(LIST, { markup_percent: '12.5' }))).toEqual(counts(3, 0, 0));
  const base = { cache_read: 2.25e-7, cache_write: 2.8125e-6, cache_write_1h: 2.8125e-6 };
  const tokens = (input, output) => ({
    input,
    audio_input: input,
    output,
    reasoning: output,
    audio_output: output,
  });
  expect(await listedRate(wallet, 'ai.acme-large')).toEqual({
    feature: 'ai.acme-large',
    label: 'acme-large',
    unit: 'request',
    credits: 0,
    parts: { ...base, ...tokens(2.25e-6, 9e-6) },
    tiers: [
      {
        above: 100_000,
        of: ['input', 'cache_read', 'cache_write', 'cache_write_1h', 'audio_input'],
        parts: { ...base, ...tokens(4.5e-6, 1.35e-5) },
      },
    ],
  });
  // 12.375 trillionths, rounded up.
  expect((await listedRate(wallet, 'ai.other-embedding')).parts).toMatchObject({
    input: 1.3e-11,
    output: 0,
  });

  const user = await createCustomer(wallet, 1);
  const usage = { input: 1000, cache_read: 1000, output: 100, reasoning: 100 };
  expect((await user.deduct({ feature: 'ai.acme/Small:1@eu', usage })).body.deducted).toBe(0.0063);
});

test('a dry run tells what would change, and a later import leaves what a person edited', async () => {
  const prefix = newPrefix();
  expect(await bodyOf(send(LIST, { prefix, dry_run: true }))).toEqual(counts(3, 0, 0));
  expect(await wallet.database.tablesThatMention(prefix)).toEqual([]);
  const twice = await inParallel(2, () => bodyOf(send(LIST, { prefix })));
  expect(twice).toEqual(expect.arrayContaining([counts(3, 0, 0), counts(0, 0, 3)]));

  await bodyOf(wallet.admin.put(ratePath(`${prefix}acme-large`), { label: 'Ours' }));
  await bodyOf(
    wallet.admin.put(ratePath(`${prefix}other-embedding`), {
      effective_at: '2999-01-01T00:00:00Z',
    }),
  );
  const edited = (model) => ({ model, reason: expect.stringContaining('person') });
  expect(await bodyOf(send(LIST, { prefix, markup_percent: 50, details: true }))).toMatchObject({
    ...counts(0, 1, 0, [edited('acme-large'), edited('other-embedding')]),
    changes: [{ before: { parts: { input: 2e-6 } }, after: { parts: { input: 3e-6 } } }],
  });
  expect((await listedRate(wallet, `${prefix}acme-large`)).parts.input).toBe(2e-6);
  const history = await bodyOf(wallet.admin.get(`${ratePath(`${prefix}acme/Small:1@eu`)}/history`));
  expect(history.items.map(({ parts }) => parts.input)).toEqual([3e-6, 2e-6]);
});

test('models picks keys and prefixes, and names one that the list lacks', async () => {
  expect(await bodyOf(send(LIST, { prefix: newPrefix(), models: 'acme*, acme-larg' }))).toEqual(
    counts(2, 0, 0, [{ model: 'acme-larg', reason: 'The list has no such model' }]),
  );
});

test('ranges, a fee for each request and the threshold of xAI are kept', async () => {
  const range = (low, high, price) => ({
    range: [low, high],
    input_cost_per_token: price,
    output_cost_per_token: price,
  });
  expect(
    await priceOf({ mode: 'chat', tiered_pricing: [range(0, 10, 1e-6), range(10, 20, 2e-6)] }),
  ).toMatchObject({
    parts: { input: 1e-6, cache_read: 1e-6 },
    tiers: [{ above: 10, parts: { input: 2e-6, cache_read: 2e-6 } }],
  });
  expect(
    await priceOf({ mode: 'chat', tiered_pricing: [range(0, 10, 1e-6), range(11, 20, 2e-6)] }),
  ).toMatch(/ranges/);
  expect(
    await priceOf(chat({ input_cost_per_token: 0, input_cost_per_request: 0.005 })),
  ).toMatchObject({ credits: 0.005 });
  const xai = chat({ litellm_provider: 'xai', input_cost_per_token_above_128k_tokens: 4e-6 });
  expect(await priceOf(xai)).toMatchObject({ tiers: [{ above: 127_999 }] });
});

test.each([
  [/not an object/, 'text'],
  [/would be free/, { mode: 'chat' }],
  [/would be free/, chat({ input_cost_per_token: 0, output_cost_per_token: 0 })],
  [/output would be free/, chat({ output_cost_per_token: undefined })],
  [/input would be free/, chat({ input_cost_per_token: null })],
  [/input would be free/, chat({ input_cost_per_token_above_128k_tokens: 0 })],
  [/12 decimal places/, chat({ cache_read_input_token_cost: 4e-13 })],
  [/negative/, chat({ output_cost_per_token: -1e-6 })],
  [/must be a number/, chat({ output_cost_per_reasoning_token: 'ask us' })],
  [/wrong unit/, chat({ input_cost_per_token: 0.15 })],
  [/output_cost_per_image/, chat({ output_cost_per_image: 0.04 })],
  [/cost_per_hologram/, chat({ cost_per_hologram: 1 })],
  [
    /search_context/,
    chat({ litellm_provider: 'perplexity', search_context_cost_per_query: { low: 0.005 } }),
  ],
  [/image_generation/, chat({ mode: 'image_generation' })],
  [
    /ranges/,
    {
      mode: 'search',
      tiered_pricing: [{ max_results_range: [0, 25], input_cost_per_query: 0.005 }],
    },
  ],
])('a model is skipped as %p', async (reason, entry) => {
  expect(await priceOf(entry)).toMatch(reason);
});

test('a bad parameter or list, or a failure midway, changes nothing', async () => {
  const prefix = newPrefix();
  const bad = {
    markup_percent: ['-1', '20%', '1e9'],
    dry_run: ['yes', ''],
    models: ['a,,b'],
    prefix: [' a'],
    markup: ['20'],
  };
  for (const [param, values] of Object.entries(bad)) {
    for (const value of values) expectInvalid(await send(LIST, { prefix, [param]: value }), param);
  }
  for (const list of [[chat()], {}, chat(), null])
    expectError(await send(list, { prefix }), 400, 'invalid_request');

  const many = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`m${index}`, chat()]));
  await wallet.database.query(
    `ALTER TABLE rate_versions ADD CONSTRAINT broken CHECK (feature NOT LIKE '%m249')`,
  );
  expectError(await send(many, { prefix }), 500, 'internal_error');
  expect(await wallet.database.tablesThatMention(prefix)).toEqual([]);
});
