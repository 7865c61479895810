import { Module } from '@nestjs/common';
import { PriceImport } from './imports/price-import.service';
import { PriceList } from './price-list.service';
import { RateEditor } from './rate-editor.service';

@Module({
  providers: [PriceImport, PriceList, RateEditor],
  exports: [PriceImport, PriceList, RateEditor],
})
export class RatesModule {}
