import { Module } from '@nestjs/common';
import { PaymentsModule } from '../payments/payments.module';
import { AutoTopupController } from './auto-topup.controller';
import { TopupController } from './topup.controller';

@Module({ imports: [PaymentsModule], controllers: [TopupController, AutoTopupController] })
export class TopupModule {}
