import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { ClientCall } from '../../http/openapi/decorators';
import { PriceList } from '../../rates/price-list.service';
import { RateList, toRateBody } from '../../rates/rate.dto';

@ApiTags('Reading')
@Controller('io/wallet/rates')
export class RatesController {
  constructor(private readonly priceList: PriceList) {}

  /** List what each feature costs */
  @Get()
  @Access.public()
  @ClientCall('getRates')
  async listRates(): Promise<RateList> {
    return { rates: [...(await this.priceList.current()).values()].map(toRateBody) };
  }
}
