import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { RatesModule } from '../../rates/rates.module';
import { StaffRatesController } from './rates.controller';

@Module({ imports: [AuditModule, RatesModule], controllers: [StaffRatesController] })
export class StaffRatesModule {}
