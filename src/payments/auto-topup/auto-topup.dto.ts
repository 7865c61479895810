import { ApiProperty } from '@nestjs/swagger';
import { ATTEMPT_STATUSES } from './charging/attempt.store';
import { PAUSE_REASONS } from './enrolment';

const STATUSES = ['off', 'on', 'paused'] as const;
const REASONS = [...PAUSE_REASONS, 'payment_processing', 'monthly_limit'] as const;

export class SavedCard {
  /** @example 'visa' */
  brand!: string;

  /** @example '4242' */
  last4!: string;
}

/** While it is `off`, every other field is null. */
export class AutoTopup {
  @ApiProperty({ enum: STATUSES })
  status!: (typeof STATUSES)[number];

  /** The wallet buys when `balance` + `held` is at this or below. */
  threshold!: number | null;

  amountDollars!: number | null;

  monthlyLimitDollars!: number | null;

  @ApiProperty({ type: SavedCard, nullable: true })
  card!: SavedCard | null;

  @ApiProperty({
    enum: REASONS,
    nullable: true,
    description:
      'Why it is paused. While it is `on`: `payment_processing` or `monthly_limit` if that ' +
      'keeps it from buying now.',
  })
  reason!: (typeof REASONS)[number] | null;
}

export class AutoTopupAgreement {
  /** The Checkout Session on which the user agreed. */
  session_id!: string;

  product!: string;

  /** The words that the page showed. */
  statement!: string;

  @ApiProperty({ format: 'date-time', description: 'When the wallet heard that they agreed.' })
  agreed_at!: string;
}

export class AutoTopupAttempt {
  id!: string;

  @ApiProperty({
    enum: ATTEMPT_STATUSES,
    description: '`abandoned` was no longer wanted by the time it could be paid.',
  })
  status!: (typeof ATTEMPT_STATUSES)[number];

  @ApiProperty({ enum: PAUSE_REASONS, nullable: true, description: 'Why it failed.' })
  reason!: (typeof PAUSE_REASONS)[number] | null;

  /** Stripe's code for that. Not for the user, since it may say that the card was stolen. */
  decline_code!: string | null;

  credits!: number;

  /** Dollars, with tax. */
  amount!: number | null;

  payment_intent_id!: string | null;

  @ApiProperty({ format: 'date-time' })
  started_at!: string;
}

export class AutoTopupDetail extends AutoTopup {
  /** Bought in this UTC month, before tax. */
  monthDollars!: number;

  /** The latest 20, newest first. */
  agreements!: AutoTopupAgreement[];

  /** The latest 50, newest first. */
  attempts!: AutoTopupAttempt[];
}
