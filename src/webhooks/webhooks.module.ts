import { Module } from '@nestjs/common';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { PaymentsModule } from '../payments/payments.module';
import { WebhookController } from './webhook.controller';

@Module({ imports: [PaymentsModule, ThrottlingModule], controllers: [WebhookController] })
export class WebhooksModule {}
