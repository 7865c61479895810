import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiBody, ApiHeader, ApiTags } from '@nestjs/swagger';
import { Access } from '../auth/access';
import { ApiError } from '../http/api-error';
import { MIB, parseJsonBody, readBody } from '../http/input/read-body';
import { MayFail } from '../http/openapi/decorators';
import { RateLimiter, strangerAllowance } from '../http/throttling/rate-limiter.service';
import type { WalletRequest } from '../http/wallet-request';
import { StripeGateway } from '../payments/stripe/stripe.gateway';
import { EventIntake } from '../payments/inbox/event-intake.service';
import { EventReceipt } from './webhook.dto';

@ApiTags('Buying credits')
@Controller('io/wallet')
export class WebhookController {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly intake: EventIntake,
    private readonly rateLimiter: RateLimiter,
  ) {}

  /**
   * Receive a Stripe event
   *
   * @remarks For Stripe to call. Events may come in any order, and any number of times.
   */
  @Post('webhook')
  @HttpCode(200)
  @Access.unmetered()
  @ApiHeader({ name: 'Stripe-Signature', required: true })
  @ApiBody({
    description: 'The event, byte for byte as it was signed.',
    schema: { type: 'object' },
  })
  @MayFail('invalid_signature', 'rate_limited', 'not_enabled')
  async receiveStripeEvent(@Req() request: WalletRequest): Promise<EventReceipt> {
    const body = await this.readSignedBody(request).catch(async (error: unknown) => {
      await this.rateLimiter.spend(strangerAllowance(request));
      throw error;
    });
    const event = await this.intake.read(parseJsonBody(request, body), body);
    request.logFields.eventId = event.id;
    await this.intake.receive(event, request.id);
    return { received: true };
  }

  private async readSignedBody(request: WalletRequest): Promise<Buffer> {
    this.stripe.requireSettings();
    const body = await readBody(request, MIB);
    if (await this.stripe.isSigned(body, request.get('stripe-signature') ?? '')) return body;
    throw new ApiError('invalid_signature');
  }
}
