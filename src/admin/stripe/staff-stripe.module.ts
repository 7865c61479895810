import { Module } from '@nestjs/common';
import { PaymentsModule } from '../../payments/payments.module';
import { ReconcileController } from './reconcile.controller';
import { StripeEventsController } from './stripe-events.controller';
import { StripeSetupController } from './stripe-setup.controller';

@Module({
  imports: [PaymentsModule],
  controllers: [StripeEventsController, ReconcileController, StripeSetupController],
})
export class StaffStripeModule {}
