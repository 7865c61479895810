import { Module } from '@nestjs/common';
import { LedgerModule } from '../ledger/ledger.module';
import { Dispatcher } from './delivery/dispatcher.service';
import { Sender } from './delivery/sender.service';
import { Deliveries } from './endpoints/deliveries.service';
import { Endpoints } from './endpoints/endpoints.service';
import { EventJobs } from './event-jobs.service';
import { EventFeed } from './feed/event-feed.service';
import { Relay } from './feed/relay.service';

@Module({
  imports: [LedgerModule],
  providers: [Relay, EventFeed, Sender, Dispatcher, Endpoints, Deliveries, EventJobs],
  exports: [EventFeed, Endpoints, Deliveries],
})
export class EventsModule {}
