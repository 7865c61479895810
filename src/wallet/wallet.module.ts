import { Module } from '@nestjs/common';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { LedgerModule } from '../ledger/ledger.module';
import { RatesModule } from '../rates/rates.module';
import { ChargesController } from './charges/charges.controller';
import { QuoteController } from './charges/quote.controller';
import { CreditsController } from './credits/credits.controller';
import { HoldsController } from './holds/holds.controller';
import { RatesController } from './rates/rates.controller';
import { ReadsController } from './reads/reads.controller';
import { UsageController } from './usage/usage.controller';

@Module({
  imports: [LedgerModule, RatesModule, ThrottlingModule],
  controllers: [
    ChargesController,
    QuoteController,
    HoldsController,
    ReadsController,
    UsageController,
    CreditsController,
    RatesController,
  ],
})
export class WalletModule {}
