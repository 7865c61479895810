import { Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { refusalError } from '../../api/outcomes';
import { Access } from '../../auth/access';
import { toCredits } from '../../common/amounts';
import { BodyInput } from '../../http/input/decorators';
import { costOf } from '../../ledger/rules/work';
import { editPrice } from '../../rates/price-edit';
import { CalculatorInput } from './calculator.input';
import { SampleCost } from './rates.dto';

@ApiTags('Staff: rates')
@Controller('admin/api/calculator')
export class CalculatorController {
  /** Work out what a call would cost at a price that is not saved yet */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  calculateCost(@BodyInput(CalculatorInput) input: CalculatorInput): SampleCost {
    const { credits: unitPicos, parts, tiers, count, usage } = input;
    const cost = costOf(editPrice(undefined, { unitPicos, parts, tiers }), count, usage);
    if (typeof cost !== 'bigint') throw refusalError(cost);
    return { credits: toCredits(cost) };
  }
}
