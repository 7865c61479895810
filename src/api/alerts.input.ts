import type { FieldType } from '../http/input/field';
import { credits } from '../http/input/field-types';
import { Is } from '../http/input/fields';

const amount = credits('not negative');

/** It may be null but not absent, so that a misspelt request takes no threshold away. */
const amountOrNull: FieldType<bigint | null> = {
  fault: (given) => (given === null ? undefined : amount.fault(given)),
  convert: (given) => (given === null ? null : (amount.convert?.(given) as bigint)),
  // OpenAPI 3.0 takes `nullable` only beside a type.
  schema: { type: Number, minimum: 0, nullable: true },
};

export class AlertFields {
  /**
   * `balance.low` is sent when `balance` + `held` falls to this or below. Null goes back to
   * `WALLET_LOW_BALANCE`.
   * @example 5
   */
  @Is(amountOrNull)
  low_balance!: bigint | null;
}
