import { Injectable } from '@nestjs/common';
import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import { logger } from '../../common/logger';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { RateLimiter } from '../../http/throttling/rate-limiter.service';
import { LedgerReader } from '../../ledger/queries/ledger-reader.service';
import { Installation } from '../installation.service';
import { noteOpened } from '../settlement/payment.store';
import { StripeFailure } from '../stripe/stripe-failure';
import { StripeGateway } from '../stripe/stripe.gateway';
import { type Order, paymentSession } from './order';
import { type Opened, type PageRequest, TopupKeys } from './topup-keys.service';

const SESSIONS_PER_MINUTE = 10;

@Injectable()
export class CheckoutService {
  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly installation: Installation,
    private readonly keys: TopupKeys,
    private readonly ledger: LedgerReader,
    private readonly rateLimiter: RateLimiter,
  ) {}

  open(order: Order, requestId: string, key?: string): Promise<Opened> {
    const { userId, dollars, product, returnUrl, cancelUrl } = order;
    // Without a `cancelUrl` of its own, a request means what it did to keys that 1.0.0 stored.
    const meaning = [dollars, product, ...new Set([returnUrl, cancelUrl])];
    return this.offer({ userId, requestId, key, meaning }, async () => {
      const installationId = await this.installation.id();
      const parameters = paymentSession(order, installationId, this.stripe.requireSettings());
      const { id, url } = await this.createSession(parameters, requestId);
      await this.database.transaction((session) => noteOpened(session, id, order));
      return url;
    });
  }

  /** The rules of every Checkout page. `create` makes the page, and answers its URL. */
  async offer(request: PageRequest, create: () => Promise<string>): Promise<Opened> {
    this.stripe.requireSettings();
    const { userId, requestId } = request;
    return this.keys.once(request, async () => {
      if ((await this.ledger.wallet(userId))?.suspended) throw new ApiError('wallet_suspended');
      await this.rateLimiter.spend({ key: `topup\0${userId}`, perMinute: SESSIONS_PER_MINUTE });
      return create().catch((error: unknown) => {
        if (!(error instanceof StripeFailure)) throw error;
        logger.warn({ request_id: requestId, stripe: error.facts }, 'no Checkout Session');
        throw new ApiError('upstream_error');
      });
    });
  }

  async createSession(parameters: Stripe.Checkout.SessionCreateParams, requestId: string) {
    // Never the caller's key: Stripe would replay a failure under it, and for every user.
    const { id, url } = await this.stripe.call(({ checkout }) =>
      checkout.sessions.create(parameters, { idempotencyKey: requestId }),
    );
    if (!url) throw new StripeFailure();
    return { id, url };
  }
}
