import { ApiProperty } from '@nestjs/swagger';
import { Balance } from '../../api/reads.dto';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import type { Holding } from '../../ledger/queries/holdings.service';
import type { ListedWallet } from '../../ledger/queries/wallet-directory.service';
import { PaymentBody } from '../../payments/settlement/payment.dto';
import { Completeness } from '../completeness.dto';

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

export class WalletPage extends Completeness {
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

  /** For a wallet that does not exist: up to 10 that do, whose user ids are nearly the same. */
  similar_user_ids!: string[];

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

export function toWalletSummary(wallet: ListedWallet): WalletSummary {
  return {
    user_id: wallet.userId,
    balance: toCredits(wallet.balanceMicros),
    held: toCredits(wallet.heldMicros),
    suspended: wallet.suspended,
    created_at: formatTime(wallet.createdAtMs),
  };
}

export function toOpenHold({ entry, micros, expiresAtMs }: Holding): OpenHold {
  return {
    id: entry.holdId ?? '',
    feature: entry.feature ?? '',
    product: entry.product,
    held: toCredits(micros),
    expires_at: formatTime(expiresAtMs),
  };
}

export function toLiveGrant({ entry, micros, expiresAtMs }: Holding): LiveGrant {
  return {
    transaction_id: entry.id,
    granted: toCredits(entry.amountMicros),
    remaining: toCredits(micros),
    reason: entry.reason,
    expires_at: formatTime(expiresAtMs),
  };
}
