import fc from 'fast-check';
import { toUsage } from './to-usage';
import { foldInto } from './token-parts';

const audio = (tokenCount) => [
  { modality: 'TEXT', tokenCount: 1 },
  { modality: 'AUDIO', tokenCount },
];

test.each([
  [
    'OpenAI Chat, whose totals include their parts',
    {
      prompt_tokens: 1200,
      completion_tokens: 300,
      total_tokens: 1500,
      prompt_tokens_details: { cached_tokens: 1024, cache_write_tokens: 6, audio_tokens: 20 },
      completion_tokens_details: { reasoning_tokens: 100, audio_tokens: 50 },
    },
    {
      input: 150,
      cache_read: 1024,
      cache_write: 6,
      audio_input: 20,
      output: 150,
      reasoning: 100,
      audio_output: 50,
    },
  ],
  [
    'OpenAI Chat with audio that was cached',
    {
      prompt_tokens: 100,
      completion_tokens: 1,
      prompt_tokens_details: { cached_tokens: 80, audio_tokens: 90 },
    },
    { input: 0, cache_read: 80, audio_input: 20, output: 1 },
  ],
  ['an embedding', { prompt_tokens: 8, total_tokens: 8 }, { input: 8, output: 0 }],
  [
    'an imitation that counts reasoning only in the total',
    {
      prompt_tokens: 10,
      completion_tokens: 5,
      total_tokens: 115,
      completion_tokens_details: { reasoning_tokens: 100 },
    },
    { input: 10, output: 5, reasoning: 100 },
  ],
  [
    'OpenAI Responses',
    {
      input_tokens: 1200,
      input_tokens_details: { cached_tokens: 1024 },
      output_tokens: 300,
      output_tokens_details: { reasoning_tokens: 256 },
    },
    { input: 176, cache_read: 1024, output: 44, reasoning: 256 },
  ],
  [
    'Anthropic, whose cache is outside its input',
    {
      input_tokens: 50,
      cache_read_input_tokens: 10_000,
      cache_creation_input_tokens: 2001,
      cache_creation: { ephemeral_5m_input_tokens: 1, ephemeral_1h_input_tokens: 2000 },
      output_tokens: 500,
      output_tokens_details: { thinking_tokens: 400 },
    },
    {
      input: 50,
      cache_read: 10_000,
      cache_write: 1,
      cache_write_1h: 2000,
      output: 100,
      reasoning: 400,
    },
  ],
  [
    'Anthropic with nulls',
    { input_tokens: 5, output_tokens: 7, cache_read_input_tokens: null, cache_creation: null },
    { input: 5, output: 7 },
  ],
  [
    'Gemini, whose thoughts and tool prompts are outside its totals',
    {
      promptTokenCount: 250_000,
      cachedContentTokenCount: 50_000,
      toolUsePromptTokenCount: 7,
      candidatesTokenCount: 1000,
      thoughtsTokenCount: 2000,
    },
    { input: 200_007, cache_read: 50_000, output: 1000, reasoning: 2000 },
  ],
  [
    'Gemini with audio',
    {
      promptTokenCount: 100,
      promptTokensDetails: audio(60),
      cachedContentTokenCount: 30,
      cacheTokensDetails: audio(20),
      candidatesTokenCount: 9,
      candidatesTokensDetails: audio(8),
    },
    { input: 30, cache_read: 30, audio_input: 40, output: 1, audio_output: 8 },
  ],
  ['Gemini with no answer', { promptTokenCount: 4 }, { input: 4, output: 0 }],
])('reads %s', (_, raw, usage) => {
  expect(toUsage(raw)).toStrictEqual(usage);
});

test.each([
  ['nothing', undefined],
  ['an empty object', {}],
  ['a whole response', { usage: { prompt_tokens: 1, completion_tokens: 1 } }],
  ['other names', { inputTokens: 5, outputTokens: 5 }],
  ['no output count', { prompt_tokens: 5 }],
  ["a stream's running total", { input_tokens: null, output_tokens: 5 }],
  ['a count as text', { input_tokens: '5', output_tokens: 5 }],
  ['a count below 0', { promptTokenCount: 5, thoughtsTokenCount: -1 }],
  ['more cache than input', { promptTokenCount: 5, cachedContentTokenCount: 6 }],
  [
    "OpenAI's Realtime",
    { input_tokens: 5, output_tokens: 5, input_token_details: { audio_tokens: 5 } },
  ],
  [
    'two ways to count the cache',
    {
      input_tokens: 9,
      output_tokens: 1,
      input_tokens_details: { cached_tokens: 4 },
      cache_read_input_tokens: 4,
    },
  ],
  ['details that are no list', { promptTokenCount: 5, promptTokensDetails: 5 }],
])('gives null, and never zeros, for %s', (_, raw) => {
  expect(toUsage(raw)).toBeNull();
});

test('folding keeps every token on its side, in parts that the rate has', () => {
  const finer = [
    'cache_read',
    'cache_write',
    'cache_write_1h',
    'audio_input',
    'reasoning',
    'audio_output',
  ];
  const usage = fc.record(
    Object.fromEntries(['input', 'output', ...finer].map((part) => [part, fc.nat()])),
  );
  const sides = (parts) => {
    const sum = (pattern) =>
      Object.keys(parts).reduce((all, part) => all + (pattern.test(part) ? parts[part] : 0), 0);
    return [sum(/input|cache/), sum(/output|reasoning/)];
  };
  const property = fc.property(usage, fc.subarray(finer), (used, priced) => {
    const folded = foldInto(used as never, priced);
    expect(sides(folded)).toEqual(sides(used));
    expect(Object.keys(folded).sort()).toEqual(['input', 'output', ...priced].sort());
  });
  fc.assert(property, { seed: 13 });
});
