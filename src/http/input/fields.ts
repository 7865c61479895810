import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Is, MayBeBlank } from './field';
import * as types from './field-types';

// The decorators that class-validator lacks. Each checks, converts and documents its field.

export { Is, MayBeBlank, MayBeOmitted } from './field';

/** An opaque id or key of 1 to 255 characters. */
export const IsIdentifier = () => Is(types.identifier);

/** An identifier with no space at either end, such as a product's name. */
export const IsName = () => Is(types.trimmedIdentifier);

export const IsUserId = () => Is(types.userId);

/** The `user_id` of a product's request. */
export const IsWalletOwner = (): PropertyDecorator =>
  applyDecorators(
    IsUserId(),
    ApiProperty({
      description: "The user's id at your SSO issuer. An integer means its digits.",
      example: 'usr_123',
    }),
  );

/** The header can stand in for the field, so a handler that needs a key calls `requiredKey`. */
export const IsIdempotencyKey = (
  example: string,
  need: 'optional' | 'required' = 'optional',
): PropertyDecorator =>
  applyDecorators(
    MayBeBlank(),
    Is({ ...types.identifier, schema: { ...types.identifier.schema, minLength: undefined } }),
    ApiProperty({
      description:
        need === 'required'
          ? 'Required, here or as the `Idempotency-Key` header. A repeat gets the first answer.'
          : 'Makes a retry safe: the same key and request gets the first answer, and pays once.',
      example,
    }),
  );

/** Words for people, which may run over several lines. */
export const IsText = (maxLength: number) => Is(types.text(maxLength));

export const IsReason = () => Is(types.reason);

/** An amount. The handler gets a `bigint` of millionths. */
export const IsCredits = (sign: types.Sign) => Is(types.credits(sign));

/** A number of units of a feature. The handler gets a `Decimal`. */
export const IsCount = (least: 'above zero' | 'zero') => Is(types.count(least));

/** Also as digits in a string, which is all that a query can carry. */
export const IsWholeNumber = (minimum: number, maximum?: number) =>
  Is(types.integer(minimum, maximum));

/** An RFC 3339 time. The handler gets milliseconds since the epoch. */
export const IsTime = () => Is(types.time);

/** A time, or the start or end of a UTC day, in milliseconds since the epoch. */
export const IsDayOrTime = (edge: 'start' | 'end') => Is(types.dayOrTime(edge));

/** `true` or `false` in a query. A body has `@IsBoolean()`. */
export const IsFlag = () => Is(types.flag);

export const IsOneOf = (values: readonly string[]) => Is(types.oneOf(values));
