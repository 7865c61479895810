import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { THIN_EVENT } from './inbox/event.reader';
import { wasIgnoredLately } from './inbox/event.store';
import { Installation } from './installation.service';
import type { StripeSetupBody } from './stripe-setup.dto';
import { KeyCheck } from './stripe/key-check.service';
import { StripeGateway } from './stripe/stripe.gateway';

/** Whether the wallet and its Stripe account are set up to work together. */
@Injectable()
export class StripeSetup {
  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly installation: Installation,
    private readonly keyCheck: KeyCheck,
  ) {}

  async read(): Promise<StripeSetupBody> {
    const isThin = await wasIgnoredLately(this.database, THIN_EVENT);
    return {
      enabled: this.stripe.isEnabled,
      installation_id: await this.installation.id(),
      problems: [...this.keyCheck.problems, ...(isThin ? [THIN_EVENT] : [])],
    };
  }
}
