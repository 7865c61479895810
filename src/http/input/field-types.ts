import { isIn, isString } from 'class-validator';
import {
  type Decimal,
  exceeds,
  MAX_MICROS,
  parseDecimal,
  toMicros,
  withoutFloatNoise,
} from '../../common/amounts';
import {
  identifierFault,
  isLongerThan,
  MAX_IDENTIFIER_LENGTH,
  userIdFault,
} from '../../common/identifiers';
import { isTimeZone } from '../../common/periods';
import { parseDay, parseTime } from '../../common/times';
import type { FieldType } from './field';

const NOT_A_DECIMAL = 'must be a number, or a plain decimal string such as "2.5"';
const DAY_MS = 86_400_000;
const DECIMAL_SCHEMA = {
  // Left to itself, Swagger calls a `bigint` an int64, and generated clients cut off the fraction.
  type: Number,
  oneOf: [
    { type: 'number' },
    { type: 'string', pattern: '^-?\\d+(\\.\\d+)?([eE][+-]?\\d{1,3})?$' },
  ],
};

export const identifier: FieldType<string> = {
  fault: identifierFault,
  schema: { type: 'string', minLength: 1, maxLength: MAX_IDENTIFIER_LENGTH },
};

export const trimmedIdentifier: FieldType<string> = { ...identifier, fault: userIdFault };

/** A larger number has lost digits on its way, and could name somebody else. */
export const userId: FieldType<string> = {
  ...identifier,
  fault: (given) => (Number.isSafeInteger(given) ? undefined : userIdFault(given)),
  convert: String,
};

export function text(maxLength: number): FieldType<string> {
  return {
    fault(given) {
      if (!isString(given)) return 'must be a string';
      if (given.trim() === '') return 'must not be empty';
      if (isLongerThan(given, maxLength)) return `must have at most ${maxLength} characters`;
      if (/[^\P{Cc}\t\r\n]/u.test(given)) return 'must not contain control characters';
      return given.isWellFormed() ? undefined : 'must not contain lone surrogates';
    },
    schema: { type: 'string', minLength: 1, maxLength },
  };
}

export const reason = text(1000);

/** Float noise stays in a count: the cost is rounded anyway, and stored keys were digested with it. */
export function count(least: 'above zero' | 'zero'): FieldType<Decimal> {
  return {
    fault(given) {
      const value = parseDecimal(given);
      if (!value) return NOT_A_DECIMAL;
      if (least === 'above zero' && value.units <= 0n) return 'must be above 0';
      if (value.units < 0n) return 'must not be negative';
      return exceeds(value, 1_000_000_000n) ? 'must be at most 1,000,000,000' : undefined;
    },
    convert: (given) => parseDecimal(given) as Decimal,
    schema: DECIMAL_SCHEMA,
  };
}

export type Sign = 'positive' | 'not negative' | 'not zero';

const parseAmount = (given: unknown) =>
  parseDecimal(typeof given === 'number' ? withoutFloatNoise(given) : given);

export function credits(sign: Sign): FieldType<bigint> {
  return {
    fault(given) {
      const value = parseAmount(given);
      if (!value) return NOT_A_DECIMAL;
      if (sign === 'positive' && value.units <= 0n) return 'must be above 0';
      if (sign === 'not negative' && value.units < 0n) return 'must not be negative';
      if (sign === 'not zero' && value.units === 0n) return 'must not be 0';
      const micros = toMicros(value);
      if (micros === undefined) return 'must have at most 6 decimal places';
      const fits = micros <= MAX_MICROS && micros >= -MAX_MICROS;
      return fits ? undefined : 'must be at most 999,999,999.999999 in size';
    },
    convert: (given) => toMicros(parseAmount(given) as Decimal) as bigint,
    schema: DECIMAL_SCHEMA,
  };
}

export function integer(minimum: number, maximum?: number): FieldType<number> {
  return {
    fault(given) {
      const value = isString(given) && /^-?\d+$/.test(given) ? Number(given) : given;
      const isWhole = typeof value === 'number' && Math.floor(value) === value;
      if (isWhole && value >= minimum && value <= (maximum ?? Infinity)) return undefined;
      const range = maximum === undefined ? `${minimum} or more` : `from ${minimum} to ${maximum}`;
      return `must be a whole number, ${range}`;
    },
    convert: Number,
    schema: { type: 'integer', minimum, maximum },
  };
}

export const time: FieldType<number> = {
  fault: (given) =>
    isString(given) && parseTime(given) !== undefined
      ? undefined
      : 'must be an RFC 3339 time with an offset, such as 2030-01-31T12:00:00Z',
  convert: (given) => parseTime(given) as number,
  schema: { type: 'string', format: 'date-time' },
};

export function oneOf<Value extends string>(values: readonly Value[]): FieldType<Value> {
  return {
    fault: (given) => (isIn(given, values) ? undefined : `must be one of ${values.join(', ')}`),
    schema: { type: 'string', enum: [...values] },
  };
}

export function listOf<Value>(item: FieldType<Value>, maxItems: number): FieldType<Value[]> {
  return {
    fault(given) {
      if (!Array.isArray(given) || given.length < 1 || given.length > maxItems) {
        return `must be a list of 1 to ${maxItems} items`;
      }
      const fault = given.map((value) => item.fault(value)).find(Boolean);
      return fault && `has an item that ${fault}`;
    },
    convert: (given: never[]) => given.map((value) => item.convert?.(value) ?? value),
    schema: { type: 'array', items: item.schema as object, minItems: 1, maxItems },
  };
}

const featurePattern: FieldType<string> = {
  ...trimmedIdentifier,
  fault: (given) =>
    trimmedIdentifier.fault(given) ??
    ((given as string).slice(0, -1).includes('*') ? 'may have a * only at its end' : undefined),
};

/** Feature keys, and prefixes that end in `*`. */
export const featurePatterns = listOf(featurePattern, 200);

export const timeZone: FieldType<string> = {
  fault(given) {
    if (isString(given) && isTimeZone(given)) return undefined;
    const named = identifierFault(given) ? '' : `, which ${given as string} is not`;
    return `must be an IANA time zone such as Europe/Berlin${named}`;
  },
  schema: { type: 'string' },
};

export function commaList<Value extends string>(values: readonly Value[]): FieldType<Value[]> {
  const split = (given: string) => given.split(',').map((part) => part.trim()) as Value[];
  return {
    fault: (given) =>
      isString(given) && split(given).every((part) => isIn(part, values))
        ? undefined
        : `must be a comma list of ${values.join(', ')}`,
    convert: split,
    schema: { type: 'string' },
  };
}

/** Anything but a clear yes or no is refused, never guessed at. */
export const flag: FieldType<boolean> = {
  fault: (given) =>
    isString(given) && /^(true|false|1|0)$/i.test(given) ? undefined : 'must be true or false',
  convert: (given: string) => /^(true|1)$/i.test(given),
  schema: { type: 'boolean' },
};

export function dayOrTime(edge: 'start' | 'end'): FieldType<number> {
  return {
    fault: (given) =>
      isString(given) && (parseDay(given) ?? parseTime(given)) !== undefined
        ? undefined
        : 'must be a day such as 2030-01-31, or an RFC 3339 time such as 2030-01-31T12:00:00Z',
    convert: (given: string) =>
      parseTime(given) ?? (parseDay(given) as number) + (edge === 'end' ? DAY_MS : 0),
    schema: { type: 'string' },
  };
}
