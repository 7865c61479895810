import 'reflect-metadata';
import { Transform, Type } from 'class-transformer';
import { IsOptional, IsString, ValidateNested } from 'class-validator';
import { IsCount, IsCredits, IsUserId, MayBeBlank, MayBeOmitted } from './fields';
import { parseInput } from './parse-input';

class Limit {
  @IsCredits('positive')
  credits;
}

class Owner {
  @IsUserId()
  user_id;
}

class Example extends Owner {
  @IsOptional()
  @IsString()
  @Transform(({ value }) => value?.toLowerCase?.() ?? value)
  label;

  @MayBeOmitted()
  @IsCount('above zero')
  count;

  @IsOptional()
  @IsCredits('not negative')
  credits;

  @MayBeBlank()
  @IsCredits('positive')
  floor = 5n;

  @IsOptional()
  @ValidateNested({ each: true })
  @Type(() => Limit)
  limits;
}

const parse = (fields) => parseInput(Example, { user_id: 'ada', ...fields });

test.each([
  [{ label: 'LOUD' }, { label: 'loud' }],
  [{ limits: [{ credits: '2.5' }] }, { limits: [{ credits: 2_500_000n }] }],
  [{ credits: null }, {}],
  [{ floor: '' }, {}],
  [{ credits: 3 * 1.1 }, { credits: 3_300_000n }],
  [{ user_id: 1234 }, { user_id: '1234' }],
  [{ count: '5E-7' }, { count: { units: 5n, scale: 7 } }],
  // Release 1.0.0 digested this count as it was sent, and its keys must still replay.
  [{ count: 3 * 1.1 }, { count: { units: 33_000_000_000_000_003n, scale: 16 } }],
])('%j is read', (given, expected) => {
  expect(parse(given)).toEqual({ user_id: 'ada', floor: 5n, ...expected });
});

test.each([
  [{ user_id: undefined, label: 1 }, 'user_id', 'is required'],
  [{ user_id: 2 ** 53 }, 'user_id', 'must be a string'],
  [{ label: 1 }, 'label', 'must be a string'],
  [{ label: { constructor: 1 } }, 'label.constructor', 'is not a known field'],
  [{ count: null }, 'count', 'must be a number, or a plain decimal string such as "2.5"'],
  [{ count: '0E-7' }, 'count', 'must be above 0'],
  [{ credits: '3.3000000000000003' }, 'credits', 'must have at most 6 decimal places'],
  [{ credits: 1e-15 }, 'credits', 'must have at most 6 decimal places'],
  [{ limits: [{ credits: 1 }, { credits: 0 }] }, 'limits.1.credits', 'must be above 0'],
  [{ limits: [{ credits: 1, cap: 1 }] }, 'limits.0.cap', 'is not a known field'],
  [{ limits: [7] }, 'limits.0', 'must be an object'],
])('%j is refused', (given, param, fault) => {
  expect(() => parse(given)).toThrow(
    expect.objectContaining({ details: { param, message: `${param} ${fault}` } }),
  );
});
