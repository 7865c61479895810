import { Module } from '@nestjs/common';
import { PriceList } from './price-list.service';
import { RatesController } from '../wallet/rates/rates.controller';

@Module({ controllers: [RatesController], providers: [PriceList], exports: [PriceList] })
export class RatesModule {}
