import { ApiProperty } from '@nestjs/swagger';
import { type Decimal, exceeds, parseDecimal } from '../../common/amounts';
import { userIdFault } from '../../common/identifiers';
import type { FieldType } from '../../http/input/field';
import { Is, IsFlag, MayBeBlank } from '../../http/input/fields';

const MAX_PATTERNS = 200;

const NO_MARKUP: Decimal = { units: 0n, scale: 0 };

const percentage: FieldType<Decimal> = {
  fault(given) {
    const value = parseDecimal(given);
    const isValid = value && value.units >= 0n && value.scale <= 4 && !exceeds(value, 10_000n);
    return isValid ? undefined : 'must be a number from 0 to 10,000, with at most 4 decimal places';
  },
  convert: (given) => parseDecimal(given) as Decimal,
  schema: { type: Number, minimum: 0, maximum: 10_000, default: 0 },
};

const split = (given: string) => given.split(',').map((pattern) => pattern.trim());

const patterns: FieldType<string[]> = {
  fault: (given) =>
    typeof given === 'string' &&
    split(given).length <= MAX_PATTERNS &&
    !split(given).some(userIdFault)
      ? undefined
      : `must be a comma list of 1 to ${MAX_PATTERNS} keys or prefixes, such as gpt-*`,
  convert: split,
  schema: { type: 'string' },
};

export class PriceImportInput {
  /** What each feature has before the model's key. It may be empty. */
  @Is({
    fault: (given) => userIdFault(typeof given === 'string' ? `${given}x` : given),
    schema: { type: 'string' },
  })
  prefix = 'ai.';

  /** Added to every price. */
  @MayBeBlank()
  @Is(percentage)
  markup_percent: Decimal = NO_MARKUP;

  /** A comma list of keys or prefixes (`gpt-*`). By default, every model. */
  @MayBeBlank()
  @Is(patterns)
  models?: string[];

  /** Answers what would happen, and changes nothing. */
  @IsFlag()
  @ApiProperty({ example: true })
  dry_run = false;

  /** Adds `changes` to the answer. */
  @IsFlag()
  details = false;
}
