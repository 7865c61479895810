import { Injectable } from '@nestjs/common';
import type Stripe from 'stripe' with { 'resolution-mode': 'import' };
import { logger } from '../../common/logger';
import { Settings } from '../../config/settings';
import { StripeFailure } from './stripe-failure';
import { StripeGateway } from './stripe.gateway';

const AFTER_OUTAGE_MS = 60_000;
const AFTER_REFUSAL_MS = 6 * 3_600_000;

interface Permission {
  /** As Stripe's Dashboard names it. */
  readonly name: string;
  readonly neededFor: string;
  /** Changes nothing: a write is tried on an object that does not exist. */
  probe(stripe: Stripe): Promise<unknown>;
}

const ONE = { limit: 1 };
const absent = (prefix: string) => `${prefix}_walletPermissionCheck`;

const PERMISSIONS: readonly Permission[] = [
  {
    name: 'write Checkout Sessions',
    neededFor: 'top-ups',
    probe: ({ checkout }) => checkout.sessions.expire(absent('cs')),
  },
  {
    name: 'read Charges and Refunds',
    neededFor: 'refunds',
    probe: ({ refunds }) => refunds.list(ONE),
  },
  {
    name: 'read Payment Disputes',
    neededFor: 'disputes and reconciliation',
    probe: ({ disputes }) => disputes.list(ONE),
  },
  {
    name: 'write Customers',
    neededFor: 'automatic top-ups',
    probe: ({ customers }) => customers.update(absent('cus')),
  },
  {
    name: 'write Payment Intents',
    neededFor: 'automatic top-ups',
    probe: ({ paymentIntents }) => paymentIntents.cancel(absent('pi')),
  },
  {
    name: 'read Setup Intents',
    neededFor: 'automatic top-ups',
    probe: ({ setupIntents }) => setupIntents.retrieve(absent('seti')),
  },
  {
    name: 'read Payment Methods',
    neededFor: 'automatic top-ups',
    probe: ({ paymentMethods }) => paymentMethods.retrieve(absent('pm')),
  },
];

const TAX_PERMISSION: Permission = {
  name: 'write Tax Calculations',
  neededFor: 'taxed automatic top-ups',
  probe: ({ tax }) => tax.calculations.create({ currency: 'usd', line_items: [] }),
};

/** Finds out what a restricted key may not do, before a refund or a buyer does. */
@Injectable()
export class KeyCheck {
  private readonly faults = new Map<Permission, string>();
  private unproven: readonly Permission[];
  private dueAtMs = 0;

  constructor(
    private readonly stripe: StripeGateway,
    settings: Settings,
  ) {
    this.unproven = settings.stripe?.automaticTax ? [...PERMISSIONS, TAX_PERMISSION] : PERMISSIONS;
  }

  /** A sentence for each fault that this instance has found. */
  get problems(): string[] {
    return [...new Set(this.faults.values())];
  }

  /** What was not proved is asked again, so that a mended key needs no restart. */
  async runIfDue(stopping: AbortSignal): Promise<void> {
    if (!this.stripe.isRestricted || performance.now() < this.dueAtMs) return;
    const known = this.problems;
    const call = this.stripe.patiently(stopping);
    await Promise.all(
      this.unproven.map(async (permission) => {
        const failure = await call((stripe) => permission.probe(stripe)).then(
          () => undefined,
          (error: unknown) => StripeFailure.from(error),
        );
        this.note(permission, failure);
      }),
    );
    const hasNoAnswer = this.unproven.some((permission) => !this.faults.has(permission));
    this.dueAtMs = performance.now() + (hasNoAnswer ? AFTER_OUTAGE_MS : AFTER_REFUSAL_MS);
    for (const problem of this.problems) if (!known.includes(problem)) logger.warn(problem);
  }

  private note(permission: Permission, failure: StripeFailure | undefined): void {
    const { name, neededFor } = permission;
    if (!failure || failure.isRefusal) {
      this.faults.delete(permission);
      this.unproven = this.unproven.filter((other) => other !== permission);
    } else if (failure.isForbidden) {
      this.faults.set(permission, `STRIPE_SECRET_KEY may not ${name}, which ${neededFor} need`);
    } else if (failure.facts.statusCode === 401) {
      this.faults.set(permission, 'Stripe does not accept STRIPE_SECRET_KEY');
    }
  }
}
