import { Module } from '@nestjs/common';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { LedgerModule } from '../ledger/ledger.module';
import { AutoTopupJobs } from './auto-topup/auto-topup.jobs';
import { AutoTopupReader } from './auto-topup/auto-topup.reader';
import { Charger } from './auto-topup/charging/charger.service';
import { Planner } from './auto-topup/charging/planner.service';
import { Agreements } from './auto-topup/terms/agreements.service';
import { Offers } from './auto-topup/terms/offers.service';
import { CheckoutService } from './checkout/checkout.service';
import { TopupKeys } from './checkout/topup-keys.service';
import { EventIntake } from './inbox/event-intake.service';
import { EventProcessor } from './inbox/event-processor.service';
import { EventReview } from './inbox/event-review.service';
import { Installation } from './installation.service';
import { Recheck } from './reconciliation/recheck.service';
import { Reconciler } from './reconciliation/reconciler.service';
import { RunStore } from './reconciliation/run.store';
import { Payments } from './settlement/payments.service';
import { Settlement } from './settlement/settlement.service';
import { StripeJobs } from './stripe-jobs.service';
import { StripeSetup } from './stripe-setup.service';
import { KeyCheck } from './stripe/key-check.service';
import { StripeGateway } from './stripe/stripe.gateway';

/** What the routes in `topup`, `webhooks` and `admin` may call. */
const OFFERED = [
  Agreements,
  AutoTopupReader,
  CheckoutService,
  EventIntake,
  EventReview,
  Offers,
  Payments,
  Recheck,
  Reconciler,
  RunStore,
  StripeGateway,
  StripeSetup,
];

@Module({
  imports: [LedgerModule, ThrottlingModule],
  providers: [
    ...OFFERED,
    AutoTopupJobs,
    Charger,
    EventProcessor,
    Installation,
    KeyCheck,
    Planner,
    Settlement,
    StripeJobs,
    TopupKeys,
  ],
  exports: OFFERED,
})
export class PaymentsModule {}
