import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, ApiTags, refs } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../auth/access';
import type { ServiceRequest } from '../../auth/caller';
import { writeAllowance } from '../../auth/throttle.guard';
import { toCredits } from '../../common/amounts';
import { Settings } from '../../config/settings';
import { UnavailableError } from '../../database/failures';
import { invalidField } from '../../http/api-error';
import { toApiError } from '../../http/error.filter';
import { BodyInput } from '../../http/input/decorators';
import { parseInput } from '../../http/input/parse-input';
import { MIB } from '../../http/input/read-body';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed, ShedsUnderLoad } from '../../http/route-policy';
import { RateLimiter } from '../../http/throttling/rate-limiter.service';
import type { Deduct } from '../../ledger/commands';
import { LedgerService } from '../../ledger/ledger.service';
import type { Outcome } from '../../ledger/outcomes';
import { PriceList } from '../../rates/price-list.service';
import { BatchResults, ChargeAllowed, ChargeDenied } from './charges.dto';
import { DeductBatchInput, DeductInput } from './charges.input';
import { deductCommand } from '../work';
import { expectAccepted, refusalFields } from '../../api/outcomes';

@ApiTags('Charging')
@ApiExtraModels(ChargeAllowed, ChargeDenied)
@Controller('io/wallet/deduct')
export class ChargesController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly priceList: PriceList,
    private readonly rateLimiter: RateLimiter,
    private readonly settings: Settings,
  ) {}

  /**
   * Check and debit in one step
   *
   * @remarks Do the work only if `allowed` is true. Too small a balance is a 200 with
   * `allowed: false`. After a 5xx or a time-out, a retry with the same key settles whether the
   * charge was made.
   */
  @Post()
  @HttpCode(200)
  @Access.service('charge')
  @FailsClosed({ allowed: false })
  @ShedsUnderLoad()
  @ApiOkResponse({
    description: 'Allowed or denied.',
    schema: { oneOf: refs(ChargeAllowed, ChargeDenied) },
  })
  @MayFail('unknown_feature', 'feature_not_allowed', 'wallet_suspended', 'idempotency_mismatch')
  @ClientCall('deduct')
  async deduct(@Req() request: ServiceRequest, @BodyInput(DeductInput) input: DeductInput) {
    const command = deductCommand(request, input, await this.priceList.current());
    return toChargeBody(await this.ledger.submit(command), request.res);
  }

  /**
   * Make up to 1,000 charges
   *
   * @remarks Items stand or fall alone, each with its own key, and each counts against the write
   * limit. A user's items are decided in their order. The `Idempotent-Replayed-Items` header lists
   * the indexes of the items that were replays.
   */
  @Post('batch')
  @HttpCode(200)
  @Access.service('charge')
  @FailsClosed({ allowed: false })
  @ShedsUnderLoad()
  @ClientCall('deductBatch')
  async deductBatch(
    @Req() request: ServiceRequest,
    @BodyInput(DeductBatchInput, MIB) { items }: DeductBatchInput,
  ): Promise<BatchResults> {
    if (request.headers['idempotency-key']) {
      throw invalidField(
        'Idempotency-Key',
        'cannot be used with a batch: give each item its own key',
      );
    }
    // The guard has counted the request itself.
    await this.rateLimiter.spend(writeAllowance(request.caller, this.settings), items.length - 1);
    const rates = await this.priceList.current();

    const results = new Array<object>(items.length);
    const fail = (index: number, error: unknown) => {
      results[index] = toApiError(error, request.id).toBody(request.id, { allowed: false });
    };
    const commands: Deduct[] = [];
    const indexes: number[] = [];
    items.forEach((item, index) => {
      try {
        commands.push(deductCommand(request, parseInput(DeductInput, item), rates));
        indexes.push(index);
      } catch (error) {
        fail(index, error);
      }
    });

    const answers = await this.ledger.submitAll(commands);
    // An outage that took every item should look like one to monitors and to retrying clients.
    const [first] = answers;
    if (first instanceof UnavailableError && answers.every((answer) => answer instanceof Error)) {
      throw first;
    }
    const replayed: number[] = [];
    answers.forEach((answer, position) => {
      const index = indexes[position] as number;
      try {
        if (answer instanceof Error) throw answer;
        results[index] = toChargeBody(answer);
        if (answer.accepted && answer.replayed) replayed.push(index);
      } catch (error) {
        fail(index, error);
      }
    });
    if (replayed.length > 0) request.res?.setHeader('Idempotent-Replayed-Items', replayed.join());
    return { results };
  }
}

function toChargeBody(outcome: Outcome, response?: Response): ChargeAllowed | ChargeDenied {
  // Not being able to pay is an answer here, and no error.
  if (!outcome.accepted && outcome.refusal.requiredMicros !== undefined) {
    const { refusal, found } = outcome;
    const fields = refusalFields(refusal, found.balanceMicros);
    return { allowed: false, reason: refusal.reason, ...fields } as ChargeDenied;
  }
  const { amountMicros, balanceAfterMicros, transactionId } = expectAccepted(outcome, response);
  return {
    allowed: true,
    balanceBefore: toCredits(balanceAfterMicros - amountMicros),
    balanceAfter: toCredits(balanceAfterMicros),
    deducted: toCredits(-amountMicros),
    transactionId,
  };
}
