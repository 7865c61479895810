import { Module } from '@nestjs/common';
import { RatesController } from '../wallet/rates/rates.controller';
import { PriceList } from './price-list.service';
import { RateEditor } from './rate-editor.service';

@Module({
  controllers: [RatesController],
  providers: [PriceList, RateEditor],
  exports: [PriceList, RateEditor],
})
export class RatesModule {}
