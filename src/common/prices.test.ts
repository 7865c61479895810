import { MAX_MICROS, parseDecimal } from './amounts';
import { costMicros, readPrice, readUsage, storePrice, usageFault } from './prices';

const ONE = parseDecimal(1);
const usageOf = (counts) =>
  readUsage(Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, `${count}`])));

test.each([
  [1, 1_000_000n, 1_000_000n],
  [0.001, 1_000_000n, 1000n],
  ['0.0000015', 1_000_000n, 2n],
  [0.0000014, 1_000_000n, 1n],
  [2.5, 1n, 3n],
  [1e-7, 1n, 1n],
  [5e-324, 1_000_000n, 1n],
  [3, 0n, 0n],
  [1e9, MAX_MICROS, MAX_MICROS * 1_000_000_000n],
])('%p at a rate of %p millionths costs %p', (count, rateMicros, expected) => {
  expect(costMicros({ unitPicos: rateMicros * 1_000_000n }, parseDecimal(count))).toBe(expected);
});

const stored = {
  unitPicos: '0',
  parts: { input: '1250000', cache_read: '125000', output: '10000000', free: '0' },
  tiers: [
    {
      above: 200_000,
      of: ['input', 'cache_read'],
      parts: { input: '2500000', cache_read: '250000', output: '15000000', free: '0' },
    },
  ],
};
const model = readPrice(stored);

test.each([
  ['parts are added up before the one rounding', { input: 1, cache_read: 2, output: 0 }, 2n],
  ['a tier starts above its bound', { input: 150_000, cache_read: 50_000, output: 1 }, 193_760n],
  ['a tier prices all parts', { input: 200_000, cache_read: 50_000, output: 3000 }, 557_500n],
  ['a fraction can pass the bound', { input: 200_000.5, output: 0 }, 500_001n],
  ['a little is never free', { input: 0, cache_read: 1, output: 0 }, 1n],
])('%s', (_name, counts, expected) => {
  expect(costMicros(model, ONE, usageOf(counts))).toBe(expected);
});

test.each([
  [model, undefined, 'usage'],
  [model, { input: 1 }, 'usage.output'],
  [model, { input: 1, output: 1, ouput: 1 }, 'usage.ouput'],
  [model, { input: 1, output: 0 }, undefined],
  [{ unitPicos: 1n }, { input: 1 }, 'usage'],
])('usage that could make a charge cheaper is named (%#)', (price, counts, param) => {
  expect(usageFault(price, counts && usageOf(counts))?.param).toBe(param);
});

test('a stored price comes back as it was', () => {
  expect(storePrice(model)).toEqual(stored);
});
