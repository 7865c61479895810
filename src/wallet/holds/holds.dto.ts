import { ApiProperty } from '@nestjs/swagger';
import { HOLD_STATUSES } from '../../ledger/wallet';

export class HoldPlaced {
  @ApiProperty({ enum: [true] })
  allowed!: boolean;

  /** @example 'hold_5f0c9a41d2e87b3c6a103' */
  holdId!: string;

  /** @example 6 */
  held!: number;

  /** @example 10 */
  balanceBefore!: number;

  /** @example 4 */
  balanceAfter!: number;

  @ApiProperty({ format: 'date-time' })
  expiresAt!: string;
}

export class HoldExtended {
  @ApiProperty({ enum: [true] })
  allowed!: boolean;

  /**
   * All that the hold now reserves.
   * @example 8
   */
  held!: number;

  /** @example 2 */
  balanceAfter!: number;

  @ApiProperty({ format: 'date-time' })
  expiresAt!: string;
}

export class HoldCaptured {
  @ApiProperty({ enum: [true] })
  allowed!: boolean;

  /** @example 2 */
  deducted!: number;

  /**
   * What a `partial` capture could not take.
   * @example 0
   */
  unpaid!: number;

  /** @example 8 */
  balanceAfter!: number;

  /**
   * The `deduct` entry, which can be refunded.
   * @example 'txn_5f0c9a41d2e87b3c6a105'
   */
  transactionId!: string;
}

export class HoldReleased {
  /**
   * 0 if the hold had already expired.
   * @example 6
   */
  released!: number;

  /** @example 10 */
  balanceAfter!: number;
}

export class HoldState {
  /** @example 'hold_5f0c9a41d2e87b3c6a103' */
  holdId!: string;

  @ApiProperty({ enum: HOLD_STATUSES })
  status!: string;

  /** @example 'blog.article.generate' */
  feature!: string;

  /**
   * What the hold reserved, whatever its status is now.
   * @example 6
   */
  held!: number;

  @ApiProperty({ format: 'date-time' })
  expiresAt!: string;
}
