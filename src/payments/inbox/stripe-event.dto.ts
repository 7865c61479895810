import { ApiProperty } from '@nestjs/swagger';

export const EVENT_STATUSES = ['applied', 'ignored', 'retrying', 'needs_review'] as const;
export type EventStatus = (typeof EVENT_STATUSES)[number];

export interface StripeEventRow {
  id: string;
  position: string;
  type: string;
  object_id: string | null;
  payment_intent_id: string | null;
  user_id: string | null;
  status: EventStatus;
  reason: string | null;
  attempts: number;
  next_attempt_at: Date | null;
  received_at: Date;
  updated_at: Date;
}

export class StripeEventBody {
  /** Stripe's id, or `found_…` for what reconciliation found and could not apply. */
  id!: string;

  type!: string;

  /** The session, charge, refund or dispute that the event is about. */
  object_id!: string | null;

  payment_intent_id!: string | null;

  user_id!: string | null;

  @ApiProperty({ enum: EVENT_STATUSES })
  status!: string;

  /** Why it is not applied. */
  reason!: string | null;

  attempts!: number;

  @ApiProperty({ type: String, format: 'date-time', nullable: true })
  next_attempt_at!: string | null;

  @ApiProperty({ format: 'date-time' })
  received_at!: string;

  @ApiProperty({ format: 'date-time' })
  updated_at!: string;
}

export class StripeEventPage {
  items!: StripeEventBody[];

  nextCursor!: string | null;
}

/** Stored events that wait for Stripe, or for a person. */
export class StripeBacklog {
  retrying!: number;

  needs_review!: number;
}

export function toStripeEventBody(row: StripeEventRow): StripeEventBody {
  const { id, type, object_id, payment_intent_id, user_id, status, reason, attempts } = row;
  return {
    id,
    type,
    object_id,
    payment_intent_id,
    user_id,
    status,
    reason,
    attempts,
    next_attempt_at: row.next_attempt_at?.toISOString() ?? null,
    received_at: row.received_at.toISOString(),
    updated_at: row.updated_at.toISOString(),
  };
}
