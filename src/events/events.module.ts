import { Module } from '@nestjs/common';
import { LedgerModule } from '../ledger/ledger.module';
import { EventJobs } from './event-jobs.service';
import { EventFeed } from './feed/event-feed.service';
import { Relay } from './feed/relay.service';

@Module({
  imports: [LedgerModule],
  providers: [Relay, EventFeed, EventJobs],
  exports: [EventFeed],
})
export class EventsModule {}
