import { ApiProperty } from '@nestjs/swagger';
import {
  ITEM_STATUSES,
  type ItemRow,
  type ItemStatus,
  JOB_STATUSES,
  type JobRow,
  type JobStatus,
} from '../../bulk/job';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';

const OPTIONAL_TIME = { type: String, format: 'date-time', nullable: true };

export class BulkRefundTerms {
  feature!: string;

  @ApiProperty({ format: 'date-time' })
  from!: string;

  @ApiProperty({ format: 'date-time' })
  to!: string;
}

export class BulkGrantTerms {
  name!: string;

  /** For each user. */
  credits!: number;

  @ApiProperty(OPTIONAL_TIME)
  expires_at!: string | null;

  create_wallets!: boolean;
}

export class BulkJob {
  id!: string;

  @ApiProperty({
    enum: JOB_STATUSES,
    description: '`too_large` is a window with more than 1,000,000 charges: split it.',
  })
  status!: JobStatus;

  @ApiProperty({ type: BulkRefundTerms, nullable: true })
  refund!: BulkRefundTerms | null;

  @ApiProperty({ type: BulkGrantTerms, nullable: true })
  grant!: BulkGrantTerms | null;

  reason!: string;

  /** How many wallets the preview has looked at. */
  checked!: number;

  /** The charges found, or the users listed. Each is pending, paid or skipped. */
  items!: number;

  /** How many of them the preview would pay. */
  planned!: number;

  planned_credits!: number;

  /** How many wallets those are in. */
  planned_wallets!: number;

  paid!: number;

  paid_credits!: number;

  /** By the preview, or since. */
  skipped!: number;

  /** Who started it, or else who asked for the preview. */
  actor!: string;

  actor_name!: string | null;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;

  @ApiProperty(OPTIONAL_TIME)
  started_at!: string | null;

  @ApiProperty(OPTIONAL_TIME)
  ended_at!: string | null;
}

export class BulkJobPage {
  items!: BulkJob[];

  nextCursor!: string | null;
}

export class BulkItem {
  user_id!: string;

  /** For a refund. */
  charge_id!: string | null;

  /** What was paid, or would be. */
  credits!: number;

  @ApiProperty({ enum: ITEM_STATUSES })
  status!: ItemStatus;

  /** The refund or the grant, once it is paid. */
  transaction_id!: string | null;

  /** `already_paid`, `no_wallet`, `erased`, `damaged`, `expiry_in_past` or `balance_limit_exceeded`. */
  skip_reason!: string | null;
}

export class BulkItemPage {
  items!: BulkItem[];

  nextCursor!: string | null;
}

const credits = (micros: string | number) => toCredits(BigInt(micros));

export function toBulkJob({ terms, ...job }: JobRow): BulkJob {
  return {
    id: job.id,
    status: job.status,
    refund:
      terms.kind === 'refund'
        ? { feature: terms.feature, from: formatTime(terms.fromMs), to: formatTime(terms.toMs) }
        : null,
    grant:
      terms.kind === 'grant'
        ? {
            name: terms.name,
            credits: credits(terms.amountMicros),
            expires_at: terms.expiresAtMs === undefined ? null : formatTime(terms.expiresAtMs),
            create_wallets: terms.createsWallets,
          }
        : null,
    reason: terms.reason,
    checked: job.checked,
    items: job.items,
    planned: job.planned,
    planned_credits: credits(job.planned_micros),
    planned_wallets: job.wallets,
    paid: job.paid,
    paid_credits: credits(job.paid_micros),
    skipped: job.skipped,
    actor: job.actor,
    actor_name: job.actor_name,
    created_at: job.created_at.toISOString(),
    started_at: job.started_at?.toISOString() ?? null,
    ended_at: job.ended_at?.toISOString() ?? null,
  };
}

export function toBulkItem(item: ItemRow): BulkItem {
  const { user_id, charge_id, status, transaction_id, skip_reason } = item;
  const amount = credits(item.amount_micros);
  return { user_id, charge_id, credits: amount, status, transaction_id, skip_reason };
}
