import { Module } from '@nestjs/common';
import { PaymentsModule } from '../payments/payments.module';
import { TopupController } from './topup.controller';

@Module({ imports: [PaymentsModule], controllers: [TopupController], exports: [PaymentsModule] })
export class TopupModule {}
