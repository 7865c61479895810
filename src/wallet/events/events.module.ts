import { Module } from '@nestjs/common';
import { EventsModule } from '../../events/events.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { EventsController } from './events.controller';

@Module({ imports: [EventsModule, LedgerModule], controllers: [EventsController] })
export class WalletEventsModule {}
