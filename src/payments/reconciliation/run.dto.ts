import { ApiProperty } from '@nestjs/swagger';

const RUN_STATUSES = ['running', 'succeeded', 'failed'] as const;
const PHASES = ['refunds', 'disputes', 'sessions', 'intents', 'pending'] as const;

/** Objects read from Stripe so far, for each phase. Stripe gives no totals in advance. */
export class CheckedCounts {
  refunds!: number;

  disputes!: number;

  sessions!: number;

  /** Payment intents, which are read only where automatic top-up is in use. */
  intents!: number;

  /** Delayed payments that were still unpaid. */
  pending!: number;
}

export class PaymentChange {
  session_id!: string;

  user_id!: string;

  /** Signed. */
  credits!: number;
}

export class ReconciliationRun {
  id!: string;

  @ApiProperty({ enum: RUN_STATUSES })
  status!: (typeof RUN_STATUSES)[number];

  /** Who started it: a member of staff, `command` or `schedule`. */
  actor!: string;

  /** For a person whose sign-in gave a name. */
  actor_name?: string;

  @ApiProperty({ enum: PHASES, description: 'The current or last phase. They run in this order.' })
  phase!: (typeof PHASES)[number];

  @ApiProperty({ type: String, format: 'date-time', nullable: true })
  since!: string | null;

  @ApiProperty({ format: 'date-time' })
  started_at!: string;

  @ApiProperty({ type: String, format: 'date-time', nullable: true })
  finished_at!: string | null;

  checked!: CheckedCounts;

  /** How many payments moved credits. */
  changed!: number;

  credits_added!: number;

  credits_removed!: number;

  /** The first 100 changes. */
  changes!: PaymentChange[];

  /** How many objects it put up for review. */
  needs_review!: number;

  /** The first 100 wallets that it passed over because their rows are damaged. */
  damaged_wallets!: string[];

  /** Why it failed. What it changed before that stands. */
  failure!: string | null;
}

export class ReconciliationState {
  /** False without Stripe keys. */
  enabled!: boolean;

  /** The current or last run. */
  @ApiProperty({ type: ReconciliationRun, nullable: true })
  run!: ReconciliationRun | null;
}
