import { Module } from '@nestjs/common';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { TopupModule } from '../topup/topup.module';
import { EventIntake } from '../payments/inbox/event-intake.service';
import { EventProcessor } from '../payments/inbox/event-processor.service';
import { EventReview } from '../payments/inbox/event-review.service';
import { ReconcileController } from '../admin/stripe/reconcile.controller';
import { Reconciler } from '../payments/reconciliation/reconciler.service';
import { RunStore } from '../payments/reconciliation/run.store';
import { StripeEventsController } from '../admin/stripe/stripe-events.controller';
import { StripeJobs } from '../payments/stripe-jobs.service';
import { WebhookController } from './webhook.controller';

@Module({
  imports: [ThrottlingModule, TopupModule],
  controllers: [WebhookController, StripeEventsController, ReconcileController],
  providers: [EventIntake, EventProcessor, EventReview, Reconciler, RunStore, StripeJobs],
})
export class WebhooksModule {}
