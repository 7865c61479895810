import { ApiProperty, refs } from '@nestjs/swagger';
import { CapReached, ErrorBody } from '../../http/openapi/error.dto';

export class ChargeAllowed {
  @ApiProperty({ enum: [true] })
  allowed!: boolean;

  /** @example 42 */
  balanceBefore!: number;

  /** @example 41 */
  balanceAfter!: number;

  /** @example 1 */
  deducted!: number;

  /** @example 'txn_5f0c9a41d2e87b3c6a102' */
  transactionId!: string;
}

export class ChargeDenied {
  @ApiProperty({ enum: [false] })
  allowed!: boolean;

  /** @example 0.5 */
  balanceBefore!: number;

  /**
   * What the charge costs. Nothing was debited.
   * @example 1
   */
  required!: number;

  /** Where both hold it is `cap_reached`, since a top-up would not help. */
  @ApiProperty({ enum: ['insufficient_balance', 'cap_reached'] })
  reason!: string;

  /** With `cap_reached`. */
  cap?: CapReached;
}

export class Quote {
  allowed!: boolean;

  /**
   * What the charge costs.
   * @example 1
   */
  required!: number;

  /** Why it would be refused: a denied charge's `reason`, or `wallet_suspended`. */
  reason?: string;

  /** With `cap_reached`. */
  cap?: CapReached;
}

export class BatchResults {
  @ApiProperty({
    description: 'One for each item, in order.',
    type: 'array',
    items: { oneOf: refs(ChargeAllowed, ChargeDenied, ErrorBody) },
  })
  results!: object[];
}
