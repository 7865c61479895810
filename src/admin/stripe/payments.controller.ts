import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { parseTime } from '../../common/times';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { invalidCursor, toPage } from '../../http/paging';
import { Recheck } from '../../payments/reconciliation/recheck.service';
import { PaymentPage, RecheckedPayment } from '../../payments/settlement/payment.dto';
import { Payments } from '../../payments/settlement/payments.service';
import { decodeCursor, encodeCursor } from '../../http/cursors';
import { periodOf } from '../period.input';
import { PaymentsInput, RecheckInput } from './payments.input';

@ApiTags('Staff: Stripe')
@Controller('admin/api/payments')
export class PaymentsController {
  constructor(
    private readonly payments: Payments,
    private readonly recheck: Recheck,
  ) {}

  /**
   * List payments, newest first
   *
   * @remarks A session is listed from the moment it is made, so one whose event was lost is `open`.
   */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listPayments(@QueryInput(PaymentsInput) input: PaymentsInput): Promise<PaymentPage> {
    const { user_id: userId, status, cursor, limit } = input;
    const before = cursor === undefined ? undefined : readPlace(cursor);
    const found = await this.payments.list(
      { userId, status, ...periodOf(input), before },
      limit + 1,
    );
    return toPage(found, limit, (last) => encodeCursor(last.created_at, last.session_id));
  }

  /**
   * Read one payment from Stripe again
   *
   * @remarks Always safe: only the difference to what the payment is worth is posted. It also finds
   * a top-up that the wallet has never heard of.
   */
  @Post('recheck')
  @HttpCode(200)
  @Access.staff('support')
  @MayFail('not_found', 'not_enabled', 'upstream_error')
  recheckPayment(
    @Req() request: StaffRequest,
    @BodyInput(RecheckInput) { stripe_id, reason }: RecheckInput,
  ): Promise<RecheckedPayment> {
    return this.recheck.run(request, stripe_id, reason);
  }
}

function readPlace(cursor: string) {
  const [time = '', sessionId = ''] = decodeCursor(cursor, 2);
  const createdAtMs = parseTime(time);
  if (createdAtMs === undefined) throw invalidCursor();
  return { createdAtMs, sessionId };
}
