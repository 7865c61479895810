import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/audit.module';
import { RatesModule } from '../../rates/rates.module';
import { CalculatorController } from './calculator.controller';
import { PriceImportController } from './price-import.controller';
import { StaffRatesController } from './rates.controller';

@Module({
  imports: [AuditModule, RatesModule],
  controllers: [StaffRatesController, CalculatorController, PriceImportController],
})
export class StaffRatesModule {}
