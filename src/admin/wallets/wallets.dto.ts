import { ApiProperty } from '@nestjs/swagger';
import { PaymentBody } from '../../payments/settlement/payment.dto';
import { Balance } from '../../wallet/reads/reads.dto';

export class WalletSummary {
  /** @example 'usr_123' */
  user_id!: string;

  /** @example 41.5 */
  balance!: number;

  held!: number;

  suspended!: boolean;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export class WalletPage {
  items!: WalletSummary[];

  nextCursor!: string | null;
}

export class OpenHold {
  /** @example 'hold_5f0c9a41d2e87b3c6a103' */
  id!: string;

  feature!: string;

  product!: string | null;

  held!: number;

  @ApiProperty({ format: 'date-time' })
  expires_at!: string;
}

export class LiveGrant {
  transaction_id!: string;

  granted!: number;

  remaining!: number;

  reason!: string | null;

  @ApiProperty({ format: 'date-time' })
  expires_at!: string;
}

export class WalletDetail extends Balance {
  /** @example 'usr_123' */
  user_id!: string;

  /** False for a user whom the ledger has never seen. An adjustment or a grant makes the wallet. */
  exists!: boolean;

  suspended!: boolean;

  @ApiProperty({ format: 'date-time' })
  created_at!: string | null;

  /** The 100 that expire soonest. `held` counts them all. */
  holds!: OpenHold[];

  /** The 100 that expire soonest, of those with an expiry and something left. */
  grants!: LiveGrant[];

  /** The newest 100, with those that are not paid yet. */
  payments!: PaymentBody[];
}
