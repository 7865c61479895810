import { Injectable } from '@nestjs/common';
import { logger } from '../../common/logger';
import { ApiError } from '../../http/api-error';
import { RateLimiter } from '../../http/throttling/rate-limiter.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { TOPUP_TYPE } from '../stripe/stripe-objects';
import { StripeFailure, StripeGateway } from '../stripe/stripe.gateway';
import { type Opened, TopupKeys } from './topup-keys.service';
import type { Order } from './order';

const SESSIONS_PER_MINUTE = 10;

@Injectable()
export class CheckoutService {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly keys: TopupKeys,
    private readonly ledger: LedgerReader,
    private readonly rateLimiter: RateLimiter,
  ) {}

  async open(order: Order, requestId: string, idempotencyKey?: string): Promise<Opened> {
    this.stripe.requireSettings();
    const create = () => this.create(order, requestId);
    if (idempotencyKey === undefined) return { url: await create(), replayed: false };
    return this.keys.once(order, idempotencyKey, requestId, create);
  }

  private async create(order: Order, requestId: string): Promise<string> {
    if ((await this.ledger.wallet(order.userId))?.suspended) throw new ApiError('wallet_suspended');
    await this.rateLimiter.spend({ key: `topup\0${order.userId}`, perMinute: SESSIONS_PER_MINUTE });
    try {
      // Never the caller's key: Stripe would replay a failure under it, and for every user.
      const { url } = await this.stripe.call(({ checkout }) =>
        checkout.sessions.create(sessionFor(order), { idempotencyKey: requestId }),
      );
      if (!url) throw new StripeFailure();
      return url;
    } catch (error) {
      logger.warn({ request_id: requestId, error }, 'no Checkout Session');
      throw new ApiError('upstream_error');
    }
  }
}

/** No tax and no discount, so that the session's total is the number of credits. */
function sessionFor({ userId, dollars, product, returnUrl }: Order) {
  const metadata = { type: TOPUP_TYPE, user_id: userId, product };
  const product_data = { name: `${dollars.toLocaleString('en-US')} credits` };
  return {
    mode: 'payment' as const,
    line_items: [
      { quantity: 1, price_data: { currency: 'usd', unit_amount: dollars * 100, product_data } },
    ],
    metadata,
    payment_intent_data: { metadata },
    success_url: returnUrl,
    cancel_url: returnUrl,
  };
}
