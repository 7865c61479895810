import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../audit/record-audit';
import { toCredits } from '../../common/amounts';
import { Database } from '../../database/database';
import { ApiError } from '../../http/api-error';
import { reopenReviews } from '../inbox/event.store';
import { Installation } from '../installation.service';
import { NeedsReview } from '../settlement/payment';
import type { PaymentBody, RecheckedPayment } from '../settlement/payment.dto';
import type { PaymentNews } from '../settlement/payment.rules';
import { findPayments } from '../settlement/payment.store';
import { Payments } from '../settlement/payments.service';
import { type Occasion, Overtaken, Settlement } from '../settlement/settlement.service';
import { StripeFailure } from '../stripe/stripe-failure';
import { isIntent, isPaid, isTopup, readCheckout, tokenOf } from '../stripe/stripe-objects';
import { StripeGateway } from '../stripe/stripe.gateway';
import { StripeReader } from '../stripe/stripe.reader';

/** Reconciles one payment, for support. */
@Injectable()
export class Recheck {
  private readonly reader: StripeReader;

  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly installation: Installation,
    private readonly payments: Payments,
    private readonly settlement: Settlement,
  ) {
    this.reader = new StripeReader(stripe.call);
  }

  async run(author: Author, stripeId: string, reason?: string): Promise<RecheckedPayment> {
    this.stripe.requireSettings();
    try {
      const news = await this.readNews(stripeId);
      const settled = await this.settlement.refresh(this.reader, news, occasionOf(author, reason));
      const found = await this.payments.findByStripeId(settled.payment.sessionId);
      return { ...(found?.payment as PaymentBody), moved: toCredits(settled.movedMicros) };
    } catch (error) {
      if (error instanceof NeedsReview)
        throw new ApiError('invalid_request', { message: error.message });
      if (!(error instanceof StripeFailure || error instanceof Overtaken)) throw error;
      throw new ApiError('upstream_error', { message: error.message });
    }
  }

  private async readNews(stripeId: string): Promise<PaymentNews> {
    const { payment, event } = (await this.payments.findByStripeId(stripeId)) ?? {};
    const [known] = await findPayments(this.database, 'session_id', [payment?.session_id ?? '']);
    if (known?.status === 'credited') return { checkout: { ...known, isPaid: true } };

    const id = tokenOf(known?.sessionId ?? event?.object_id ?? stripeId);
    const purchase = id && (await this.readPurchase(id));
    if (!purchase || !isTopup(purchase, await this.installation.id())) {
      const message = 'Stripe has no top-up of this wallet with that id';
      throw new ApiError('not_found', { message, param: 'stripe_id' });
    }
    if (isIntent(purchase) && !isPaid(purchase)) {
      throw new NeedsReview('This automatic top-up has not been paid; see its wallet’s attempts');
    }
    const stage =
      purchase.status === 'open' ? 'open' : purchase.status === 'expired' ? 'failed' : undefined;
    return { checkout: readCheckout(purchase), event: stage };
  }

  private async readPurchase(id: string) {
    if (id.startsWith('cs_')) return this.reader.purchase(id);
    const intentId = id.startsWith('pi_') ? id : await this.reader.paymentIntentOf(id);
    return intentId && ((await this.reader.sessionOf(intentId)) ?? this.reader.purchase(intentId));
  }
}

function occasionOf(author: Author, reason?: string): Occasion {
  return {
    origin: { actor: author.caller.actor, requestId: author.id },
    async alongside(session, settled) {
      const { userId, sessionId: subject, status } = settled.payment;
      const after = { status, credits: toCredits(settled.movedMicros) };
      await Promise.all([
        reopenReviews(session, settled),
        recordAudit(session, author, { action: 'payment.recheck', userId, subject, reason, after }),
      ]);
    },
  };
}
