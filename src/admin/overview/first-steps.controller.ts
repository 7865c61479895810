import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { KeyEditor } from '../../auth/keys/key-editor.service';
import { Settings } from '../../config/settings';
import { UsageTotals } from '../../ledger/queries/reports/usage-totals.service';
import { PriceList } from '../../rates/price-list.service';
import { FirstSteps } from './overview.dto';

@ApiTags('Staff: overview')
@Controller('admin/api/first-steps')
export class FirstStepsController {
  constructor(
    private readonly priceList: PriceList,
    private readonly keys: KeyEditor,
    private readonly usage: UsageTotals,
    private readonly settings: Settings,
  ) {}

  /** Read how far this installation is set up */
  @Get()
  @Access.staff('viewer')
  async getFirstSteps(): Promise<FirstSteps> {
    return {
      has_rate: (await this.priceList.current()).inForce().length > 0,
      has_key: (await this.keys.list(1)).length > 0,
      has_charge: await this.usage.hasCharges(),
      has_stripe: this.settings.stripe !== undefined,
    };
  }
}
