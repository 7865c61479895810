import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database';
import { Lane } from '../../database/lane';
import { Relay } from '../feed/relay.service';
import { walkIndexes } from '../walk-indexes';
import { Courier, type Transact } from './courier';
import { findDueEndpoints } from './delivery.store';
import { Sender } from './sender.service';

/** How long a stopping instance waits for answers. The rest is left to another, at once. */
const GRACE_MS = 1000;

/** Keeps a courier for each endpoint that has deliveries due. */
@Injectable()
export class Dispatcher {
  private readonly couriers = new Map<string, Courier>();
  /** Leaves most connections to requests. */
  private readonly lane = new Lane({ width: 2, maxWaiting: 100 });
  private readonly transact: Transact = (work) =>
    this.lane.run(() =>
      this.database.use(async (session) => {
        await session.pipeline(() => [session.begin(), walkIndexes(session)]);
        const result = await work(session);
        await session.commit();
        return result;
      }),
    );
  private isStopping = false;

  constructor(
    private readonly database: Database,
    private readonly sender: Sender,
    relay: Relay,
  ) {
    relay.onQueued = (endpointIds) => endpointIds.forEach((id) => this.wake(id));
  }

  wake(endpointId: string): void {
    if (!this.isStopping) this.courierFor(endpointId).wake();
  }

  /** Finds what nothing has woken: retries, and the work of an instance that is gone. */
  async makeRound(): Promise<void> {
    const due = await this.database.use(findDueEndpoints);
    for (const [id, { isIdle }] of this.couriers) {
      if (isIdle && !due.includes(id)) this.couriers.delete(id);
    }
    for (const id of due) this.courierFor(id);
    await Promise.all([...this.couriers.values()].map((courier) => courier.step()));
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    const timer = setTimeout(() => this.sender.stop(), GRACE_MS);
    await Promise.all([...this.couriers.values()].map((courier) => courier.stop()));
    clearTimeout(timer);
  }

  private courierFor(endpointId: string): Courier {
    const courier =
      this.couriers.get(endpointId) ?? new Courier(endpointId, this.sender, this.transact);
    this.couriers.set(endpointId, courier);
    return courier;
  }
}
