import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../audit/record-audit';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { invalidCursor, toPage } from '../../http/paging';
import {
  type EventStatus,
  type StripeEventBody,
  type StripeEventPage,
  type StripeEventRow,
  toStripeEventBody,
} from './stripe-event.dto';
import { StripeGateway } from '../stripe/stripe.gateway';
import { EventProcessor } from './event-processor.service';
import { findEvent, overrule, type StoredEvent } from './event.store';

interface EventQuery {
  readonly status?: EventStatus;
  readonly cursor?: string;
  readonly limit: number;
}

const VERDICTS = {
  replay: { status: 'retrying' },
  dismiss: { status: 'ignored', reason: 'Dismissed by staff' },
} as const;

/** What staff do with stored events. */
@Injectable()
export class EventReview {
  constructor(
    private readonly database: Database,
    private readonly processor: EventProcessor,
    private readonly stripe: StripeGateway,
  ) {}

  async list({ status, cursor, limit }: EventQuery): Promise<StripeEventPage> {
    if (cursor !== undefined && !/^[1-9]\d{0,17}$/.test(cursor)) throw invalidCursor();
    const rows = await this.database.query<StripeEventRow>(
      `SELECT * FROM stripe_events
       WHERE ($1::text IS NULL OR status = $1) AND ($2::bigint IS NULL OR position < $2)
       ORDER BY position DESC LIMIT $3`,
      [status, cursor, limit + 1],
    );
    const { items, nextCursor } = toPage(rows, limit, ({ position }) => position);
    return { items: items.map(toStripeEventBody), nextCursor };
  }

  async replay(author: Author, id: string, reason?: string): Promise<StripeEventBody> {
    this.stripe.requireSettings();
    // The audit record commits with the order to retry, which is carried out even after a crash.
    const event = await this.decide(author, 'replay', id, reason);
    await this.processor.attempt(event, { actor: author.caller.actor, requestId: author.id });
    return toStripeEventBody(
      (await this.database.use((session) => findEvent(session, id))) ?? event,
    );
  }

  async dismiss(author: Author, id: string, reason: string): Promise<StripeEventBody> {
    return toStripeEventBody(await this.decide(author, 'dismiss', id, reason));
  }

  private decide(author: Author, verb: keyof typeof VERDICTS, id: string, reason?: string) {
    return this.database.transaction(async (session): Promise<StoredEvent> => {
      const event = await findEvent(session, id, 'FOR UPDATE');
      if (!event) throw new ApiError('not_found', { message: 'No such event' });
      if (verb === 'dismiss' && event.status !== 'needs_review') {
        throw new ApiError('invalid_request', {
          message: `Only an event that needs review can be dismissed; this one is ${event.status}`,
        });
      }
      await recordAudit(session, author, {
        action: `stripe_event.${verb}`,
        subject: id,
        userId: event.user_id,
        reason,
        before: { status: event.status, reason: event.reason },
      });
      return overrule(session, id, VERDICTS[verb]);
    });
  }
}
