import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { ServiceRequest } from '../../auth/caller';
import { BodyInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { LedgerService } from '../../ledger/ledger.service';
import { grantCommand, refundCommand } from '../../api/commands';
import { Granted, Refunded, toGranted, toRefunded } from '../../api/credits.dto';
import { GrantInput, RefundInput } from './credits.input';
import { expectAccepted } from '../../api/outcomes';

@ApiTags('Refunds and grants')
@Controller('io/wallet')
export class CreditsController {
  constructor(private readonly ledger: LedgerService) {}

  /**
   * Give back a charge, whole or in part
   *
   * @remarks Credits return to where they came from, and expire at once if that grant is over.
   * A full refund frees the charge's key: the same request then pays again. The example refunds the
   * charge that the example of `/deduct` makes.
   */
  @Post('refunds')
  @HttpCode(200)
  @Access.service('refund')
  @MayFail(
    'feature_not_allowed',
    'not_found',
    'idempotency_mismatch',
    'already_refunded',
    'refund_exceeds_charge',
    'balance_limit_exceeded',
  )
  @ClientCall('refund')
  async refund(
    @Req() request: ServiceRequest,
    @BodyInput(RefundInput) input: RefundInput,
  ): Promise<Refunded> {
    const outcome = await this.ledger.submit(refundCommand(request, input.user_id, input));
    return toRefunded(expectAccepted(outcome, request.res));
  }

  /**
   * Give a user credits, with or without an expiry
   *
   * @remarks Needs a product key with the `grant` scope. Credits that expire soonest are spent first.
   */
  @Post('grants')
  @HttpCode(200)
  @Access.service('grant')
  @MayFail('idempotency_mismatch', 'balance_limit_exceeded')
  @ClientCall('grant')
  async grant(
    @Req() request: ServiceRequest,
    @BodyInput(GrantInput) input: GrantInput,
  ): Promise<Granted> {
    const outcome = await this.ledger.submit(grantCommand(request, input.user_id, input));
    return toGranted(expectAccepted(outcome, request.res));
  }
}
