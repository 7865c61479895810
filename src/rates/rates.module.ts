import { Module } from '@nestjs/common';
import { PriceList } from './price-list.service';
import { RateEditor } from './rate-editor.service';

@Module({
  providers: [PriceList, RateEditor],
  exports: [PriceList, RateEditor],
})
export class RatesModule {}
