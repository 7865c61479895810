import { Injectable } from '@nestjs/common';
import { BackgroundJob, BackgroundWorker } from '../common/background-job';
import { Database } from '../database/database';
import { EventOutbox } from '../ledger/event-outbox.service';
import { forgetOldDeliveries } from './delivery/delivery.store';
import { Dispatcher } from './delivery/dispatcher.service';
import { Endpoints } from './endpoints/endpoints.service';
import { measureEvents } from './event.metrics';
import { forgetOldEvents } from './feed/event.store';
import { Relay } from './feed/relay.service';

/** Background work for events. Any number of instances may do it at once. */
@Injectable()
export class EventJobs extends BackgroundWorker {
  protected readonly jobs = [
    BackgroundJob.inSteps('relay events', 500, () => this.relay.step()),
    new BackgroundJob('deliver events', 1000, () => this.dispatcher.makeRound()),
    BackgroundJob.inSteps('forget events', 5000, () => this.forget()),
    // A scrape only reads the gauges, so no outage of the database can fail or hold it.
    new BackgroundJob('measure events', 5000, async () =>
      measureEvents(await this.outbox.count(), await this.endpoints.list()),
    ),
  ];

  constructor(
    private readonly database: Database,
    private readonly outbox: EventOutbox,
    private readonly relay: Relay,
    private readonly dispatcher: Dispatcher,
    private readonly endpoints: Endpoints,
  ) {
    super();
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    await this.dispatcher.stop();
  }

  private async forget(): Promise<boolean> {
    const hadEvents = await this.database.transaction(forgetOldEvents);
    return (await this.database.use(forgetOldDeliveries)) || hadEvents;
  }
}
