import { ForwardMigration } from './forward-migration';

/** Ids that survive a restore, what a charge was for, and debt that can be undone. */
export class Charges1798000100000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE entries
      -- The random end of the entry's id. Null where 1.0.0 wrote the entry.
      ADD COLUMN tag bigint,
      -- What a partial capture could not take.
      ADD COLUMN unpaid_micros bigint,
      ADD COLUMN count numeric,
      -- {part: count}, with the counts as decimal strings.
      ADD COLUMN usage jsonb,
      ADD COLUMN member text COLLATE "C",
      ADD COLUMN description text,
      ADD COLUMN metadata jsonb;

    -- The part of a first answer that its entry cannot give again.
    ALTER TABLE idempotency_keys ADD COLUMN memo jsonb;

    -- The price is null where rate_micros says all of it.
    ALTER TABLE holds ADD COLUMN usage jsonb, ADD COLUMN price jsonb;

    -- Expiring credits that filled debt just after an entry, in the form of entries.shares.
    -- Reinstating the payment that left the debt returns them to their grants.
    CREATE TABLE debt_fills (
      user_id text COLLATE "C" NOT NULL,
      sequence bigint NOT NULL,
      shares jsonb NOT NULL,
      PRIMARY KEY (user_id, sequence)
    );
  `;

  override readonly concurrentIndexes = {
    grants_by_expiry: 'grants (user_id, expires_at, sequence)',
  };
}
