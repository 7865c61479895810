import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { OverloadedError } from '../../database/failures';
import { Lane } from '../../database/lane';
import { EventProcessor } from './event-processor.service';
import type { StripeEvent } from './event.reader';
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
  ) {}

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
        // It is stored, and the retry job will come to it.
        if (!(error instanceof OverloadedError)) throw error;
      });
  }
}

function verdictOnArrival({ news }: StripeEvent): Verdict {
  if (news.kind === 'none') return { status: 'ignored', reason: news.reason };
  if (news.kind === 'unreadable') return { status: 'needs_review', reason: news.reason };
  return { status: 'retrying' };
}
