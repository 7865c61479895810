import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  chargeNamedBy,
  grantCommand,
  originOf,
  refundCommand,
  requiredKey,
} from '../../api/commands';
import { Granted, Posted, Refunded, toGranted, toPosted, toRefunded } from '../../api/credits.dto';
import { ChargePart, GrantFields, RefundFields } from '../../api/credits.input';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { invalidField } from '../../http/api-error';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { RefundPreview, Suspension, toRefundPreview } from './actions.dto';
import { AdjustmentInput, ReasonInput } from './actions.input';
import { WalletActions } from './actions.service';
import { UserInPath } from './wallets.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id')
export class WalletActionsController {
  constructor(private readonly actions: WalletActions) {}

  /**
   * Add or take credits by hand
   *
   * @remarks Added credits never expire. A debit never ends below 0.
   */
  @Post('adjustments')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail(
    'insufficient_balance',
    'support_limit_exceeded',
    'idempotency_mismatch',
    'balance_limit_exceeded',
  )
  async adjustWallet(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(AdjustmentInput) input: AdjustmentInput,
  ): Promise<Posted> {
    const outcome = await this.actions.move(request, {
      kind: 'adjust',
      userId,
      origin: originOf(request),
      idempotencyKey: requiredKey(input),
      amountMicros: input.credits,
      reason: input.reason,
    });
    return toPosted(outcome);
  }

  /**
   * Refund any product's charge
   *
   * @remarks Here `reason` is required.
   */
  @Post('refunds')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail(
    'support_limit_exceeded',
    'not_found',
    'idempotency_mismatch',
    'already_refunded',
    'refund_exceeds_charge',
    'balance_limit_exceeded',
  )
  async refundAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(RefundFields) input: RefundFields,
  ): Promise<Refunded> {
    if (input.reason === undefined) throw invalidField('reason', 'is required');
    return toRefunded(await this.actions.move(request, refundCommand(request, userId, input)));
  }

  /**
   * Preview a refund
   *
   * @remarks Changes nothing. Credits that came from a grant that has ended expire as they return. A charge with nothing left has a `refunded` of 0.
   */
  @Get('refund-preview')
  @Access.staff('viewer')
  @MayFail('not_found', 'refund_exceeds_charge', 'balance_limit_exceeded')
  async previewRefund(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @QueryInput(ChargePart) input: ChargePart,
  ): Promise<RefundPreview> {
    const outcome = await this.actions.preview({
      kind: 'refund',
      userId,
      origin: originOf(request),
      charge: chargeNamedBy(input),
      amountMicros: input.credits,
    });
    return toRefundPreview(outcome);
  }

  /** Give a user credits, with or without an expiry */
  @Post('grants')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('idempotency_mismatch', 'balance_limit_exceeded')
  async grantAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(GrantFields) input: GrantFields,
  ): Promise<Granted> {
    return toGranted(await this.actions.move(request, grantCommand(request, userId, input)));
  }

  /**
   * Suspend a wallet
   *
   * @remarks Refuses new deducts, holds and top-up sessions, and nothing else.
   */
  @Post('suspend')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found')
  async suspendWallet(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(ReasonInput) { reason }: ReasonInput,
  ): Promise<Suspension> {
    await this.actions.setSuspension(request, userId, true, reason);
    return { user_id: userId, suspended: true };
  }

  /** End a wallet's suspension */
  @Post('resume')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('support_limit_exceeded', 'not_found')
  async resumeWallet(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(ReasonInput) { reason }: ReasonInput,
  ): Promise<Suspension> {
    await this.actions.setSuspension(request, userId, false, reason);
    return { user_id: userId, suspended: false };
  }
}
