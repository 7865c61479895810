import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { expectAccepted } from '../../api/outcomes';
import { Access } from '../../auth/access';
import type { ServiceRequest } from '../../auth/caller';
import { toCredits } from '../../common/amounts';
import { costMicros } from '../../common/prices';
import { BodyInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed, ShedsUnderLoad } from '../../http/route-policy';
import { LedgerService } from '../../ledger/ledger.service';
import { PriceList } from '../../rates/price-list.service';
import { deductCommand } from '../work';
import { Quote } from './charges.dto';
import { DeductInput } from './charges.input';

@ApiTags('Charging')
@Controller('io/wallet/quote')
export class QuoteController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly priceList: PriceList,
  ) {}

  /**
   * Ask what a charge would cost, and whether it would be allowed
   *
   * @remarks Stores nothing and reserves nothing. It prices the request as new work, whatever its
   * `idempotency_key` was used for. To gate work, deduct or hold.
   */
  @Post()
  @HttpCode(200)
  @Access.service('charge', 'read')
  @FailsClosed({ allowed: false })
  @ShedsUnderLoad()
  @MayFail('unknown_feature', 'feature_not_allowed')
  @ClientCall('quote')
  async quote(
    @Req() request: ServiceRequest,
    @BodyInput(DeductInput) input: DeductInput,
  ): Promise<Quote> {
    const command = deductCommand(request, input, await this.priceList.current());
    const outcome = await this.ledger.submit({
      ...command,
      idempotencyKey: undefined,
      isTrial: true,
    });
    if (!outcome.accepted && command.price) {
      const { reason, requiredMicros, fields } = outcome.refusal;
      if (requiredMicros !== undefined || reason === 'wallet_suspended') {
        const required = toCredits(costMicros(command.price, command.count, command.usage));
        return { allowed: false, required, reason, ...fields };
      }
    }
    return { allowed: true, required: toCredits(-expectAccepted(outcome).amountMicros) };
  }
}
