import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { toCredits } from '../../common/amounts';
import { BodyInput, PathInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { HoldReleased, Voided } from './actions.dto';
import { ReasonInput } from './actions.input';
import { WalletActions } from './actions.service';
import { UserInPath } from './wallets.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id')
export class CorrectionsController {
  constructor(private readonly actions: WalletActions) {}

  /**
   * Void what is left of an expiring grant
   *
   * @remarks Credits of the grant that are held or spent stay so, and are voided if a release or a refund returns them. A repeat voids 0. An allowance goes on with its next period.
   */
  @Post('grants/:transaction_id/void')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found')
  async voidGrant(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @PathInput('transaction_id', identifier) transactionId: string,
    @BodyInput(ReasonInput) { reason }: ReasonInput,
  ): Promise<Voided> {
    const outcome = await this.actions.voidGrant(request, userId, transactionId, reason);
    return {
      voided: toCredits(-outcome.amountMicros),
      balanceAfter: toCredits(outcome.balanceAfterMicros),
    };
  }

  /**
   * Release any product's hold
   *
   * @remarks The product's capture is then refused, so the work goes unpaid. A repeat gets the first answer.
   */
  @Post('holds/:id/release')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('support_limit_exceeded', 'not_found', 'hold_captured')
  async releaseAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @PathInput('id', identifier) holdId: string,
    @BodyInput(ReasonInput) { reason }: ReasonInput,
  ): Promise<HoldReleased> {
    const outcome = await this.actions.releaseHold(request, userId, holdId, reason);
    return {
      released: toCredits(outcome.amountMicros),
      balanceAfter: toCredits(outcome.balanceAfterMicros),
    };
  }
}
