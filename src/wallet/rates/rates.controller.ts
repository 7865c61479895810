import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { ClientCall } from '../../http/openapi/decorators';
import { PriceList } from '../../rates/price-list.service';
import { RateList, toRateBody } from '../../rates/rate.dto';
import { RatesInput } from './rates.input';

@ApiTags('Reading')
@Controller('io/wallet/rates')
export class RatesController {
  constructor(private readonly priceList: PriceList) {}

  /** List what each feature costs */
  @Get()
  @Access.public()
  @ClientCall('getRates')
  async listRates(@QueryInput(RatesInput) { prefix }: RatesInput): Promise<RateList> {
    const rates = (await this.priceList.current())
      .inForce()
      .filter(({ feature, price }) =>
        prefix === undefined ? !price.parts : feature.startsWith(prefix),
      );
    return { rates: rates.map(toRateBody) };
  }
}
