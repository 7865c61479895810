import { ApiProperty } from '@nestjs/swagger';

export class Spent {
  /**
   * Charged, less what has been refunded of those charges since.
   * @example 420
   */
  credits!: number;

  /** @example 84 */
  charges!: number;
}

export class TopWallet {
  /** @example 'usr_123' */
  user_id!: string;

  /**
   * Charged, less what has been refunded of those charges since.
   * @example 120
   */
  credits!: number;
}

export class TopFeature extends Spent {
  /** @example 'blog.article.generate' */
  feature!: string;
}

export class TopProduct extends Spent {
  /** Null for charges made with `WALLET_SERVICE_KEY`. */
  product!: string | null;
}

/** Each list has the largest first. The report's own `credits` and `charges` are those of all. */
export class TopReport extends Spent {
  wallets!: TopWallet[];

  features!: TopFeature[];

  products!: TopProduct[];

  /** The upgrade from 1.0.0, if the period starts before it: `wallets` counts no earlier charge. */
  @ApiProperty({ format: 'date-time' })
  wallets_from!: string | null;
}
