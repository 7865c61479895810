import { Injectable } from '@nestjs/common';
import { formatTime } from '../../common/times';
import { uniqueId } from '../../common/unique-ids';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import * as store from '../delivery/delivery.store';
import { Dispatcher } from '../delivery/dispatcher.service';
import { type Reply, Sender } from '../delivery/sender.service';
import { TEST_EVENT } from '../feed/event.dto';
import { RETENTION_DAYS, takeFeedTurn } from '../feed/event.store';
import { readDestination } from './endpoint.store';
import { audit, existing, find, type Cause } from './endpoints.service';

/** What staff see of an endpoint's deliveries, and the ones that they cause. */
@Injectable()
export class Deliveries {
  constructor(
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly sender: Sender,
  ) {}

  list(id: string, filter: store.DeliveryFilter): Promise<store.DeliveryRow[]> {
    return this.database.use(async (session) => {
      await find(session, id);
      return store.listDeliveries(session, id, filter);
    });
  }

  /** One attempt, now, with an event that is about no wallet. */
  async test(by: Cause, id: string): Promise<{ eventId: string; reply: Reply }> {
    const destination = await this.database.transaction(async (session) => {
      const found = existing(await readDestination(session, id));
      await audit(session, by, id, 'test');
      return found;
    });
    const eventId = uniqueId('evt');
    const reply = await this.sender.send(destination, {
      id: eventId,
      type: TEST_EVENT,
      timestamp: formatTime(Date.now()),
      data: { user_id: '', balance: 0, sequence: 0 },
    });
    return { eventId, reply };
  }

  async replayEvent(by: Cause, id: string, eventId: string): Promise<number> {
    await this.database.transaction(async (session) => {
      // It may add a delivery, which an endpoint that is being deleted must not get.
      await takeFeedTurn(session);
      await find(session, id);
      if (!(await store.replayEvent(session, id, eventId))) {
        const message = `No such event; events are kept for ${RETENTION_DAYS} days`;
        throw new ApiError('not_found', { message, param: 'event_id' });
      }
      await audit(session, by, id, 'replay', { after: { event_id: eventId } });
    });
    this.dispatcher.wake(id);
    return 1;
  }

  /** In steps, since there may be millions. The record comes first, and a repeat is harmless. */
  async replayFailures(by: Cause, id: string): Promise<number> {
    await this.database.transaction(async (session) => {
      await find(session, id);
      await audit(session, by, id, 'replay');
    });
    let total = 0;
    for (const status of ['pending', 'failed'] as const) {
      let step = { count: store.ROWS_PER_STEP, position: '0' };
      while (step.count === store.ROWS_PER_STEP) {
        const { position } = step;
        step = await this.database.use((session) =>
          store.replayFailures(session, id, status, position),
        );
        total += step.count;
      }
    }
    this.dispatcher.wake(id);
    return total;
  }
}
