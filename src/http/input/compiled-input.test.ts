import 'reflect-metadata';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Transform } from 'class-transformer';
import { IsBoolean, IsOptional, IsString, MaxLength, ValidateIf } from 'class-validator';
import fc from 'fast-check';
import { DeductBatchInput, DeductInput } from '../../wallet/charges/charges.input';
import { compileInput } from './compiled-input';
import { fieldsOf } from './field';
import { IsCredits, MayBeBlank } from './fields';
import { validateInput } from './parse-input';

class StockInput {
  @IsOptional()
  @IsString()
  @MaxLength(5)
  @Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))
  label;

  @IsBoolean()
  capped = false;

  @ValidateIf((input) => input.capped)
  @MayBeBlank()
  @IsCredits('positive')
  credits;
}

const SOURCE = join(__dirname, '..', '..');
const inputClasses = readdirSync(SOURCE, { recursive: true })
  .filter((file) => file.endsWith('.input.ts'))
  .flatMap((file) => Object.values(jest.requireActual(join(SOURCE, file))))
  .filter((value) => typeof value === 'function' && fieldsOf(value).size > 0);

const anyValue = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(undefined, '1', '2.5', 'usr_123') },
  fc.constantFrom(null, '', ' a ', 0, 7, -1, 3 * 1.1, '5E-7', true, 'true', '2030-01-31T12:00:00Z'),
  fc.constantFrom([], ['read'], [{ constructor: 1 }], { toString: 1 }),
  fc.jsonValue({ maxDepth: 2 }),
);

// Each further field would otherwise make a faultless body rarer.
const seldom = fc.oneof(
  { weight: 10, arbitrary: fc.constant(undefined) },
  fc.constantFrom({ input: 2 }, { input: '2' }),
  anyValue,
);
const valueOf = (name) => (/^(usage|member|description|metadata)$/.test(name) ? seldom : anyValue);

function compare(inputClass, numRuns) {
  const accept = compileInput(inputClass);
  const body = fc.record(Object.fromEntries([...fieldsOf(inputClass)].map((n) => [n, valueOf(n)])));
  return fc.sample(body, { seed: 1, numRuns }).map((given) => {
    const compiled = accept(given);
    try {
      return { given, compiled, stock: validateInput(inputClass, given) };
    } catch (error) {
      if (error.code !== 'invalid_request') throw error;
      return { given, compiled, stock: undefined };
    }
  });
}

test.each([DeductInput, DeductBatchInput, StockInput])(
  'compiled, %p accepts just what the libraries accept, with the same result',
  (inputClass) => {
    const results = compare(inputClass, 2000);
    for (const { given, compiled, stock } of results) {
      expect({ given, input: compiled }).toStrictEqual({ given, input: stock });
    }
    expect(results.filter(({ stock }) => stock).length).toBeGreaterThan(50);
    expect(results.filter(({ stock }) => !stock).length).toBeGreaterThan(50);
  },
);

test('no input class accepts, compiled, what the libraries refuse or read differently', () => {
  expect(inputClasses.length).toBeGreaterThan(20);
  const accepted = inputClasses
    .flatMap((inputClass) => compare(inputClass, 200))
    .filter(({ compiled }) => compiled);
  for (const { compiled, stock } of accepted) expect(compiled).toStrictEqual(stock);
  expect(accepted.length).toBeGreaterThan(500);
});
