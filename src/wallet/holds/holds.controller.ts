import { Controller, Get, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { ServiceRequest } from '../../auth/caller';
import { toCredits } from '../../common/amounts';
import { formatTime } from '../../common/times';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { FailsClosed, ShedsUnderLoad } from '../../http/route-policy';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { LedgerService } from '../../ledger/ledger.service';
import { PriceList } from '../../rates/price-list.service';
import { originOf } from '../../api/commands';
import { deductCommand } from '../work';
import { HoldCaptured, HoldExtended, HoldPlaced, HoldReleased, HoldState } from './holds.dto';
import { CaptureInput, ExtendInput, HoldInput, HoldOwnerInput, ReleaseInput } from './holds.input';
import { expectAccepted, refusalError } from '../../api/outcomes';

@ApiTags('Holds')
@Controller('io/wallet/holds')
export class HoldsController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly reader: LedgerReader,
    private readonly priceList: PriceList,
  ) {}

  /**
   * Reserve credits for work whose cost is not yet known
   *
   * @remarks The credits leave `balance` at once and show in `held`.
   */
  @Post()
  @HttpCode(200)
  @Access.service('charge')
  @FailsClosed({ allowed: false })
  @ShedsUnderLoad()
  @MayFail(
    'unknown_feature',
    'insufficient_balance',
    'cap_reached',
    'feature_not_allowed',
    'wallet_suspended',
    'idempotency_mismatch',
    'hold_captured',
  )
  @ClientCall('hold')
  async createHold(
    @Req() request: ServiceRequest,
    @BodyInput(HoldInput) input: HoldInput,
  ): Promise<HoldPlaced> {
    const outcome = await this.ledger.submit({
      ...deductCommand(request, input, await this.priceList.current()),
      kind: 'reserve',
      lifetimeSeconds: input.ttl_seconds,
      reach: request.caller.reach,
    });
    const { answer, amountMicros, balanceAfterMicros } = expectAccepted(outcome, request.res);
    return {
      allowed: true,
      holdId: answer.holdId,
      held: toCredits(-amountMicros),
      balanceBefore: toCredits(balanceAfterMicros - amountMicros),
      balanceAfter: toCredits(balanceAfterMicros),
      expiresAt: formatTime(answer.expiresAtMs),
    };
  }

  /**
   * Reserve more, or for longer
   *
   * @remarks The amount is a total and the time counts from now. Neither ever falls, and a hold
   * lives seven days at most. If the balance is too small, the hold stays as it was.
   */
  @Post(':id/extend')
  @HttpCode(200)
  @Access.service('charge')
  @FailsClosed({ allowed: false })
  @MayFail(
    'insufficient_balance',
    'cap_reached',
    'feature_not_allowed',
    'wallet_suspended',
    'not_found',
    'idempotency_mismatch',
    'hold_captured',
    'hold_released',
    'hold_expired',
  )
  @ClientCall('extendHold', 'holdId')
  async extendHold(
    @Req() request: ServiceRequest,
    @Param('id') holdId: string,
    @BodyInput(ExtendInput) input: ExtendInput,
  ): Promise<HoldExtended> {
    const outcome = await this.ledger.submit({
      kind: 'extend',
      ...settlementOf(request, holdId, input),
      lifetimeSeconds: input.ttl_seconds,
      count: input.count,
      usage: input.usage,
    });
    const { answer, balanceAfterMicros } = expectAccepted(outcome, request.res);
    return {
      allowed: true,
      held: toCredits(answer.heldMicros),
      balanceAfter: toCredits(balanceAfterMicros),
      expiresAt: formatTime(answer.expiresAtMs),
    };
  }

  /**
   * Charge what the work used, and give back the rest
   *
   * @remarks Within an open hold this always succeeds. More than the hold, or after it expired, is
   * charged if the balance covers it; otherwise the hold stays as it was, unless `partial` is true.
   */
  @Post(':id/capture')
  @HttpCode(200)
  @Access.service('charge')
  @FailsClosed({ allowed: false })
  @MayFail(
    'insufficient_balance',
    'feature_not_allowed',
    'not_found',
    'idempotency_mismatch',
    'hold_captured',
    'hold_released',
  )
  @ClientCall('capture', 'holdId')
  async captureHold(
    @Req() request: ServiceRequest,
    @Param('id') holdId: string,
    @BodyInput(CaptureInput) input: CaptureInput,
  ): Promise<HoldCaptured> {
    const outcome = await this.ledger.submit({
      kind: 'capture',
      ...settlementOf(request, holdId, input),
      count: input.count,
      usage: input.usage,
      partial: input.partial,
      description: input.description,
      metadata: input.metadata,
    });
    const { amountMicros, balanceAfterMicros, transactionId, answer } = expectAccepted(
      outcome,
      request.res,
    );
    return {
      allowed: true,
      deducted: toCredits(-amountMicros),
      unpaid: toCredits(answer.unpaidMicros),
      balanceAfter: toCredits(balanceAfterMicros),
      transactionId,
    };
  }

  /** Give a hold back whole */
  @Post(':id/release')
  @HttpCode(200)
  @Access.service('charge')
  @MayFail('feature_not_allowed', 'not_found', 'idempotency_mismatch', 'hold_captured')
  @ClientCall('release', 'holdId')
  async releaseHold(
    @Req() request: ServiceRequest,
    @Param('id') holdId: string,
    @BodyInput(ReleaseInput) input: ReleaseInput,
  ): Promise<HoldReleased> {
    const outcome = await this.ledger.submit({
      kind: 'release',
      ...settlementOf(request, holdId, input),
    });
    const { amountMicros, balanceAfterMicros } = expectAccepted(outcome, request.res);
    return { released: toCredits(amountMicros), balanceAfter: toCredits(balanceAfterMicros) };
  }

  /** Read a hold */
  @Get(':id')
  @Access.service('charge', 'read')
  @MayFail('feature_not_allowed', 'not_found')
  @ClientCall('getHold', 'holdId')
  async getHold(
    @Req() { caller }: ServiceRequest,
    @Param('id') holdId: string,
    @QueryInput(HoldOwnerInput) { user_id }: HoldOwnerInput,
  ): Promise<HoldState> {
    const lookup = await this.reader.hold(user_id, holdId, caller.reach);
    if ('refusal' in lookup) throw refusalError(lookup.refusal);
    const { status, feature, heldMicros, expiresAtMs } = lookup.found;
    return {
      holdId,
      status,
      feature,
      held: toCredits(heldMicros),
      expiresAt: formatTime(expiresAtMs),
    };
  }
}

function settlementOf(request: ServiceRequest, holdId: string, input: ReleaseInput) {
  return {
    userId: input.user_id,
    origin: originOf(request),
    idempotencyKey: input.idempotency_key,
    holdId,
    reach: request.caller.reach,
  };
}
