import { Injectable } from '@nestjs/common';
import { Database } from '../../../database/database';
import { CheckoutService } from '../../checkout/checkout.service';
import type { Opened } from '../../checkout/topup-keys.service';
import { Installation } from '../../installation.service';
import { unlessMissing } from '../../stripe/stripe-failure';
import { StripeGateway } from '../../stripe/stripe.gateway';
import { takeTurnFor } from '../enrolment.store';
import { type Proposal, setupSession } from './terms';
import { lastCustomer, savePage, voidOpenPage } from './terms.store';

/** Opens the Checkout page on which a user saves a card and agrees to its terms. */
@Injectable()
export class Offers {
  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly installation: Installation,
    private readonly checkout: CheckoutService,
  ) {}

  open(proposal: Proposal, requestId: string, idempotencyKey?: string): Promise<Opened> {
    const { userId, thresholdMicros, dollars, monthlyLimitDollars, product } = proposal;
    const amounts = [String(thresholdMicros), dollars, monthlyLimitDollars];
    const meaning = [...amounts, product, proposal.returnUrl, proposal.cancelUrl];
    // A key belongs to one operation, and no caller's key holds a line break.
    const key = idempotencyKey && `setup\n${idempotencyKey}`;
    return this.checkout.offer({ userId, requestId, key, meaning }, () =>
      this.create(proposal, requestId),
    );
  }

  private async create(proposal: Proposal, requestId: string): Promise<string> {
    const { userId } = proposal;
    const offer = { ...proposal, isTaxed: this.stripe.requireSettings().automaticTax };
    const installationId = await this.installation.id();
    const pageFor = async (customerId: string) => {
      const parameters = setupSession(offer, installationId, customerId);
      const key = `${requestId}-${customerId}`;
      return { customerId, ...(await this.checkout.createSession(parameters, key)) };
    };

    // The customer may have been deleted at Stripe since.
    const known = await lastCustomer(this.database, userId, installationId);
    const { id, url, customerId } =
      (known && (await unlessMissing(pageFor(known)))) ||
      (await pageFor(await this.createCustomer(userId, installationId)));

    await this.database.transaction(async (session) => {
      await takeTurnFor(session, userId);
      await voidOpenPage(session, userId);
      await savePage(session, { ...offer, sessionId: id, installationId, customerId });
    });
    return url;
  }

  private async createCustomer(userId: string, installationId: string): Promise<string> {
    const metadata = { user_id: userId, wallet_installation: installationId };
    return (await this.stripe.call(({ customers }) => customers.create({ metadata }))).id;
  }
}
