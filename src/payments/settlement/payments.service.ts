import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import type { Payment, PaymentStatus } from './payment';
import { type PaymentBody, toPaymentBody } from './payment.dto';
import type { PaymentRow } from './payment.store';
import {
  type StripeBacklog,
  type StripeEventBody,
  type StripeEventRow,
  toStripeEventBody,
} from '../inbox/stripe-event.dto';

interface PaymentFilter {
  readonly userId?: string;
  readonly status?: PaymentStatus;
  readonly startMs: number;
  readonly endMs: number;
  /** The last payment of the page before. */
  readonly before?: Pick<Payment, 'createdAtMs' | 'sessionId'>;
}

export interface StripeMatch {
  readonly userId: string | null;
  readonly payment?: PaymentBody;
  /** The event with that id, or else the latest one about that object. */
  readonly event?: StripeEventBody;
}

/** What staff can see of payments. It works without Stripe keys, and never calls Stripe. */
@Injectable()
export class Payments {
  constructor(private readonly database: Database) {}

  /** Newest first, without the sessions that nobody is known to have finished. */
  async ofWallet(userId: string, limit: number): Promise<PaymentBody[]> {
    const rows = await this.database.query<PaymentRow>(
      `SELECT * FROM payments WHERE user_id = $1 AND status <> 'open'
       ORDER BY created_at DESC, session_id LIMIT $2`,
      [userId, limit],
    );
    return rows.map(toPaymentBody);
  }

  /** Newest first. */
  async list(filter: PaymentFilter, limit: number): Promise<PaymentBody[]> {
    const { userId, status, startMs, endMs, before } = filter;
    const rows = await this.database.query<PaymentRow>(
      `SELECT * FROM payments
       WHERE ($1::text IS NULL OR user_id = $1) AND ($2::text IS NULL OR status = $2)
         AND created_at >= $3 AND created_at < $4
         AND ($5::timestamptz IS NULL OR (created_at, session_id) < ($5, $6))
       ORDER BY created_at DESC, session_id DESC LIMIT $7`,
      [
        userId,
        status,
        new Date(startMs),
        new Date(endMs),
        before && new Date(before.createdAtMs),
        before?.sessionId,
        limit,
      ],
    );
    return rows.map(toPaymentBody);
  }

  /** By the id of a session, payment intent, charge, refund, dispute or event. */
  async findByStripeId(id: string): Promise<StripeMatch | undefined> {
    // Sorting a materialized set keeps the planner from walking the index on `position`.
    const [event] = await this.database.query<StripeEventRow>(
      `WITH found AS MATERIALIZED (
         SELECT * FROM stripe_events WHERE id = $1 OR object_id = $1 OR payment_intent_id = $1)
       SELECT * FROM found ORDER BY position DESC LIMIT 1`,
      [id],
    );
    const [payment] = await this.database.query<PaymentRow>(
      `SELECT * FROM payments
       WHERE session_id IN ($1, $2) OR payment_intent_id IN ($1, $3) OR related_ids @> ARRAY[$1]`,
      [id, event?.object_id, event?.payment_intent_id],
    );
    if (!event && !payment) return undefined;
    return {
      userId: payment?.user_id ?? event?.user_id ?? null,
      payment: payment && toPaymentBody(payment),
      event: event && toStripeEventBody(event),
    };
  }

  async backlog(): Promise<StripeBacklog> {
    const [counts] = await this.database.query<StripeBacklog>(`
      SELECT count(*) FILTER (WHERE status = 'retrying')::int AS retrying,
             count(*) FILTER (WHERE status = 'needs_review')::int AS needs_review
      FROM stripe_events WHERE status IN ('retrying', 'needs_review')`);
    return counts as StripeBacklog;
  }
}
