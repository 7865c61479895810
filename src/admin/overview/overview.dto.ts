import { ApiProperty } from '@nestjs/swagger';
import { Completeness } from '../completeness.dto';

export class OverviewDay {
  @ApiProperty({ format: 'date' })
  day!: string;

  /** Credits charged on this UTC day, less what has been refunded of those charges. */
  usage!: number;

  /** Credits bought on this UTC day, less those that refunds and disputes took back on it. */
  topups!: number;
}

/** Wallets are counted up to 10,000. */
export class Attention {
  stripe_events_retrying!: number;

  stripe_events_needing_review!: number;

  wallets_in_debt!: number;

  wallets_suspended!: number;
}

export class Overview extends Completeness {
  /** The sum of all balances. Debts count against it, and held credits are not part of it. */
  outstanding!: number;

  /** Reserved by open holds. */
  held!: number;

  /** The last 30 days, oldest first, ending with today. */
  days!: OverviewDay[];

  attention!: Attention;
}

export class FirstSteps {
  has_rate!: boolean;

  /** Whether a product key was ever made. */
  has_key!: boolean;

  has_charge!: boolean;

  has_stripe!: boolean;
}
