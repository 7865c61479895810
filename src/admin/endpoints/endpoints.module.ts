import { Module } from '@nestjs/common';
import { EventsModule } from '../../events/events.module';
import { LedgerModule } from '../../ledger/ledger.module';
import { StaffAlertsController } from './alerts.controller';
import { EndpointsController } from './endpoints.controller';

@Module({
  imports: [EventsModule, LedgerModule],
  controllers: [EndpointsController, StaffAlertsController],
})
export class StaffEndpointsModule {}
