import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../auth/access';
import type { ServiceRequest } from '../auth/caller';
import { Settings } from '../config/settings';
import { BodyInput } from '../http/input/decorators';
import { ClientCall } from '../http/openapi/decorators';
import { CheckoutService } from '../payments/checkout/checkout.service';
import { answerPage, OpensPage } from './checkout-page';
import { TopupSession } from './topup.dto';
import { toOrder, TopupInput } from './topup.input';

@ApiTags('Buying credits')
@Controller('io/wallet')
export class TopupController {
  constructor(
    private readonly checkout: CheckoutService,
    private readonly settings: Settings,
  ) {}

  /**
   * Start a top-up in Stripe Checkout
   *
   * @remarks Send the user to `url`. Credits arrive when Stripe reports the payment, which can be
   * after the user is back. A user gets 10 sessions a minute; a key is good for 24 hours.
   */
  @Post('topup-session')
  @HttpCode(200)
  @Access.service('topup')
  @OpensPage()
  @ClientCall('createTopupSession')
  async createTopupSession(
    @Req() request: ServiceRequest,
    @BodyInput(TopupInput) input: TopupInput,
  ): Promise<TopupSession> {
    const order = toOrder(input, this.settings);
    return answerPage(request, await this.checkout.open(order, request.id, input.idempotency_key));
  }
}
