import { Module } from '@nestjs/common';
import { PaymentsModule } from '../../payments/payments.module';
import { StaffAutoTopupController } from './auto-topup.controller';
import { PaymentsController } from './payments.controller';
import { ReconcileController } from './reconcile.controller';
import { StripeEventsController } from './stripe-events.controller';
import { StripeSetupController } from './stripe-setup.controller';

@Module({
  imports: [PaymentsModule],
  controllers: [
    PaymentsController,
    StaffAutoTopupController,
    StripeEventsController,
    ReconcileController,
    StripeSetupController,
  ],
})
export class StaffStripeModule {}
