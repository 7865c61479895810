import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { AllowancesController } from './allowances.controller';
import { CapsController } from './caps.controller';

@Module({ imports: [LedgerModule], controllers: [CapsController, AllowancesController] })
export class LimitsModule {}
