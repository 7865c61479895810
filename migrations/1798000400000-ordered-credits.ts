import { ForwardMigration } from './forward-migration';

/** Payments that are worth what was ordered, and that belong to one installation. */
export class OrderedCredits1798000400000 extends ForwardMigration {
  protected readonly sql = `
    -- Names this installation in what it makes at Stripe, unless STRIPE_INSTALLATION_ID does.
    ALTER TABLE installation ADD COLUMN id uuid NOT NULL DEFAULT gen_random_uuid();

    ALTER TABLE payments
      -- Null in a row from 1.0.0, which bought its whole dollars.
      ADD COLUMN ordered_credits bigint,
      -- When reconciliation last asked Stripe whether this pending payment has been paid.
      ADD COLUMN asked_at timestamptz,
      DROP CONSTRAINT payments_status_check,
      ADD CONSTRAINT payments_status_check
        CHECK (status IN ('open', 'pending', 'failed', 'skipped', 'credited')) NOT VALID,
      DROP CONSTRAINT payments_check,
      ADD CONSTRAINT payments_within_order CHECK (
        credited_micros BETWEEN 0 AND coalesce(ordered_credits, amount_cents / 100) * 1000000
      ) NOT VALID;

    -- Runs that failed in a row.
    ALTER TABLE reconciliation ADD COLUMN failures integer NOT NULL DEFAULT 0;
  `;

  override readonly concurrentIndexes = { payments_by_status: 'payments (status, created_at)' };
}
