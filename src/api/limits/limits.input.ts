import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import { PERIOD_UNITS, type PeriodUnit } from '../../common/periods';
import { PathInput } from '../../http/input/decorators';
import type { FieldType } from '../../http/input/field';
import { featurePatterns, timeZone, trimmedIdentifier } from '../../http/input/field-types';
import {
  Is,
  IsCredits,
  IsName,
  IsOneOf,
  IsTime,
  IsUserId,
  MayBeBlank,
  MayBeOmitted,
} from '../../http/input/fields';

/** With the longest user id and member, this much still fits a row of an index. */
const MAX_NAME_BYTES = 512;

const name: FieldType<string> = {
  fault(given) {
    const fault = trimmedIdentifier.fault(given);
    if (fault) return fault;
    // A browser would resolve these in a path, and so could never delete them.
    if (given === '.' || given === '..') return 'must not be . or ..';
    const isTooLong = Buffer.byteLength(given as string) > MAX_NAME_BYTES;
    return isTooLong ? `must have at most ${MAX_NAME_BYTES} bytes` : undefined;
  },
  schema: trimmedIdentifier.schema,
};

export const NameInPath = (example: string) =>
  PathInput('name', { ...name, schema: { ...name.schema, example } });

class ScheduleFields {
  /** @example 'month' */
  @IsOneOf(PERIOD_UNITS)
  period!: PeriodUnit;

  /**
   * An IANA name.
   * @example 'Europe/Berlin'
   */
  @Is(timeZone)
  time_zone = 'UTC';

  /** Periods are counted from here. Without it they start at midnight, on Monday, on the 1st. */
  @IsOptional()
  @IsTime()
  starts_at?: number;
}

/** A cap, apart from whose wallet it is on: staff routes have that in their path. */
export class CapFields extends ScheduleFields {
  /**
   * The most that one period may spend. 0 stops all spending.
   * @example 100
   */
  @IsCredits('not negative')
  credits!: bigint;

  /** Counts only this product's charges. A product key's caps always do. */
  @IsOptional()
  @IsName()
  product?: string;

  /** Counts only these features: keys, or prefixes that end in `*`. */
  @IsOptional()
  @Is(featurePatterns)
  features?: string[];

  /** Counts only this member's charges. `*` gives each member that much. */
  @IsOptional()
  @IsUserId()
  member?: string;
}

export class AllowanceFields extends ScheduleFields {
  /**
   * What each period brings.
   * @example 20
   */
  @IsCredits('positive')
  credits!: bigint;

  /** No period starts from then on. The last one's credits last until that period ends. */
  @IsOptional()
  @IsTime()
  ends_at?: number;

  /**
   * The most unspent credits that carry into the next period. By default, none.
   * @example 10
   */
  @MayBeOmitted()
  @IsCredits('not negative')
  rollover_credits?: bigint;
}

export const IsMemberToShow = (): PropertyDecorator =>
  applyDecorators(
    MayBeBlank(),
    IsUserId(),
    ApiProperty({
      description:
        'Whose `spent` and `remaining` a cap for each member shows. By default, charges that name none.',
    }),
  );
