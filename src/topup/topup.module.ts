import { Module } from '@nestjs/common';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { LedgerModule } from '../ledger/ledger.module';
import { CheckoutService } from '../payments/checkout/checkout.service';
import { Payments } from '../payments/settlement/payments.service';
import { Settlement } from '../payments/settlement/settlement.service';
import { StripeGateway } from '../payments/stripe/stripe.gateway';
import { TopupKeys } from '../payments/checkout/topup-keys.service';
import { TopupController } from './topup.controller';

@Module({
  imports: [LedgerModule, ThrottlingModule],
  controllers: [TopupController],
  providers: [CheckoutService, Payments, Settlement, StripeGateway, TopupKeys],
  exports: [Payments, Settlement, StripeGateway, TopupKeys],
})
export class TopupModule {}
