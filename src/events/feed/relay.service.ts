import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { EventOutbox } from '../../ledger/event-outbox.service';
import { oneAtATime } from '../one-at-a-time';
import { appendEvents, takeFeedTurn } from './event.store';

const EVENTS_PER_STEP = 500;

/**
 * Moves committed events from the ledger's outbox to the feed. An event gets its position here and
 * not in its write, so charges share no counter, and one that commits late is only relayed later.
 */
@Injectable()
export class Relay {
  /** Told which endpoints have new deliveries. */
  onQueued?: (endpointIds: string[]) => void;

  /** Relays what has committed before the call, up to a limit, and says if more may be left. */
  readonly step = oneAtATime(() => this.database.use((session) => this.relay(session)));

  private afterUserId = '';

  constructor(
    private readonly database: Database,
    private readonly outbox: EventOutbox,
  ) {}

  private async relay(session: Session): Promise<boolean> {
    const wasMidway = this.afterUserId !== '';
    if (!wasMidway && (await this.outbox.peek(session, '', 1)).length === 0) return false;

    const [, , events] = await session.pipeline(() => [
      session.begin(),
      takeFeedTurn(session),
      this.outbox.peek(session, this.afterUserId, EVENTS_PER_STEP),
    ]);
    const endpointIds = await appendEvents(session, events);
    await session.commit();
    this.onQueued?.(endpointIds);

    // Where the outbox is on another server, one commit could remove an event and not add it.
    await session.pipeline(() => [
      session.begin(),
      takeFeedTurn(session),
      this.outbox.remove(session, events),
      session.commit(),
    ]);
    this.afterUserId = events[EVENTS_PER_STEP - 1]?.data.user_id ?? '';
    return wasMidway || this.afterUserId !== '';
  }
}
