import { Injectable } from '@nestjs/common';
import { logger } from '../../common/logger';
import { Database } from '../../database/database';
import { OverloadedError } from '../../database/failures';
import { Lane } from '../../database/lane';
import { Installation } from '../installation.service';
import { EventProcessor } from './event-processor.service';
import { readEvent, type StripeEvent, THIN_EVENT } from './event.reader';
import { storeEvent, type Verdict } from './event.store';

/** Takes signed events: stores each, then tries to apply it before Stripe gets its answer. */
@Injectable()
export class EventIntake {
  /** A burst of events waits here, and leaves most connections to the wallet's reads. */
  private readonly databaseLane = new Lane({ width: 4, maxWaiting: 5000, maxWaitMs: 20_000 });
  /** Apart from the other, so that a slow Stripe never delays a paid event. */
  private readonly stripeLane = new Lane({ width: 4, maxWaiting: 100, maxWaitMs: 3000 });

  constructor(
    private readonly database: Database,
    private readonly processor: EventProcessor,
    private readonly installation: Installation,
  ) {}

  /** `payload` is the parsed `body`, whose signature the caller has checked. */
  async read(payload: unknown, body: Buffer): Promise<StripeEvent> {
    const event = readEvent(payload, body, await this.installation.id());
    const { id, news } = event;
    if (news.kind === 'none' && news.reason === THIN_EVENT)
      logger.warn({ event_id: id }, THIN_EVENT);
    return event;
  }

  /** Resolves once the event is applied, or stored for retry or review. */
  async receive(event: StripeEvent, requestId: string): Promise<void> {
    const origin = { actor: 'stripe', requestId };
    const needsStripe = await this.databaseLane.run(async () => {
      const stored = await this.database.transaction((session) =>
        storeEvent(session, event, verdictOnArrival(event)),
      );
      if (stored?.status !== 'retrying') return undefined;
      if (stored.news.kind !== 'checkout') return stored;
      await this.processor.attempt(stored, origin);
      return undefined;
    });
    if (!needsStripe) return;
    await this.stripeLane
      .run(() => this.processor.attempt(needsStripe, origin))
      .catch((error: unknown) => {
        if (!(error instanceof OverloadedError)) throw error;
        // The retry job will ask Stripe. Until then, the credits must not stay spendable.
        return this.databaseLane.run(() => this.processor.postpone(needsStripe, origin));
      });
  }
}

function verdictOnArrival({ news }: StripeEvent): Verdict {
  if (news.kind === 'none') return { status: 'ignored', reason: news.reason };
  if (news.kind === 'unreadable') return { status: 'needs_review', reason: news.reason };
  return { status: 'retrying' };
}
