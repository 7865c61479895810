import fc from 'fast-check';
import {
  formatCredits,
  MAX_MICROS,
  parseDecimal,
  toCredits,
  toMicros,
  withoutFloatNoise,
} from './amounts';

test.each([
  '',
  ' 1',
  '1.',
  '.5',
  '+1',
  '1e',
  '1e999',
  '1e-401',
  '1e1000',
  '0x10',
  '1,5',
  '١',
  NaN,
  Infinity,
  null,
  true,
  [1],
])('%p is not a decimal', (given) => expect(parseDecimal(given)).toBeUndefined());

test('every amount survives JSON, as a number and as text', () => {
  fc.assert(
    fc.property(fc.bigInt(-MAX_MICROS, MAX_MICROS), (micros) => {
      expect(toMicros(parseDecimal(JSON.parse(JSON.stringify(toCredits(micros)))))).toBe(micros);
      expect(toMicros(parseDecimal(formatCredits(micros)))).toBe(micros);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['5E-7', 5e-7],
  ['50e-8', 5e-7],
  ['1.50E+2', 150],
  ['-1200', -1200],
  ['0E-9', 0],
  ['-0.00', 0],
])('%p is the same decimal as %p', (text, number) => {
  expect(parseDecimal(text)).toEqual(parseDecimal(number));
});

test.each([
  [3 * 1.1, 3.3],
  [0.1 + 0.2, 0.3],
  [100.1 - 100, 0.1],
  [-3 * 1.1, -3.3],
  [3 * 111_111_111.1, 333_333_333.3],
])('%p is noise around %p', (noisy, meant) => expect(withoutFloatNoise(noisy)).toBe(meant));

test.each([1e-12, 5e-7, 1.0000001, 0.000001001, 1 / 3, 123_456_789.1234567])(
  '%p is not noise',
  (value) => expect(withoutFloatNoise(value)).toBe(value),
);
