import { ForwardMigration } from './forward-migration';

/** Paid and promotional credits, totals by the quarter hour, and each wallet's spending by day. */
export class Finance1798000700000 extends ForwardMigration {
  protected readonly sql = `
    -- src/ledger/engine/pools.ts and day-spending.ts say what these hold.
    ALTER TABLE wallets
      -- False while only 1.0.0 has written the wallet. The other columns then mean nothing.
      ADD COLUMN is_opened boolean NOT NULL DEFAULT false,
      ADD COLUMN spending_day integer,
      ADD COLUMN paid_micros bigint NOT NULL DEFAULT 0,
      ADD COLUMN promotional_micros bigint NOT NULL DEFAULT 0,
      ADD COLUMN covered_micros bigint,
      ADD COLUMN paid_grant_sequence bigint,
      ADD COLUMN spending_micros numeric;

    -- Both are null for 0.
    ALTER TABLE entries
      -- The part of the amount that is paid credits.
      ADD COLUMN paid_micros bigint,
      -- Promotional credits that took the place of spent paid ones, just after this entry.
      ADD COLUMN covered_micros bigint;

    -- What a wallet had, held credits included, when 1.0.0 last wrote it.
    CREATE TABLE openings (
      user_id text COLLATE "C" PRIMARY KEY,
      amount_micros bigint NOT NULL,
      paid_micros bigint NOT NULL,
      last_entry_at timestamptz NOT NULL
    );
    CREATE INDEX openings_by_time ON openings (last_entry_at);

    -- One row. Where 1.0.0 wrote entries, no zoned or paid figure starts before this time.
    CREATE TABLE finance_migration (migrated_at timestamptz PRIMARY KEY);
    INSERT INTO finance_migration VALUES (ledger_now());

    -- A wallet's charges less their refunds, by UTC day counted from 1970. Its row has the latest day.
    CREATE TABLE wallet_days (
      user_id text COLLATE "C" NOT NULL,
      day integer NOT NULL,
      spending_micros numeric NOT NULL,
      PRIMARY KEY (user_id, day)
    );
    CREATE INDEX wallet_days_by_day ON wallet_days (day);

    -- A commit appends here, where no writer waits for another, and a background job folds the rows
    -- into the three tables of totals. Read the views. It succeeds total_changes, which a 1.0.0
    -- instance goes on folding in its own way even once it can no longer write to a wallet.
    CREATE TABLE new_totals (
      -- Random, and the same for a commit's rows.
      tag bigint NOT NULL,
      -- The entries' own quarter hour.
      quarter timestamptz NOT NULL,
      -- Only for charges and their refunds: the charge's quarter hour, unless 1.0.0 made it.
      usage_quarter timestamptz,
      -- Both are null in a row that sums no entries.
      day date,
      type text,
      product text NOT NULL,
      feature text NOT NULL,
      -- The figure of the balances report. Null for holds, which change none.
      movement text,
      amount_micros numeric NOT NULL,
      paid_micros numeric NOT NULL,
      entry_count bigint NOT NULL
    ) WITH (vacuum_truncate = false);

    CREATE OR REPLACE VIEW daily_totals AS
      TABLE folded_totals UNION ALL TABLE total_changes UNION ALL
      SELECT day, type, product, feature, amount_micros, entry_count FROM new_totals
      WHERE type IS NOT NULL;

    CREATE TABLE folded_usage (
      quarter timestamptz NOT NULL,
      type text NOT NULL,
      product text NOT NULL,
      feature text NOT NULL,
      amount_micros numeric NOT NULL,
      entry_count bigint NOT NULL,
      PRIMARY KEY (quarter, type, product, feature)
    );
    CREATE VIEW usage_totals AS
      TABLE folded_usage UNION ALL
      SELECT usage_quarter, type, product, feature, amount_micros, entry_count FROM new_totals
      WHERE usage_quarter IS NOT NULL;

    CREATE TABLE folded_movements (
      quarter timestamptz NOT NULL,
      movement text NOT NULL,
      amount_micros numeric NOT NULL,
      paid_micros numeric NOT NULL,
      PRIMARY KEY (quarter, movement)
    );
    CREATE VIEW movement_totals AS
      TABLE folded_movements UNION ALL
      SELECT quarter, movement, amount_micros, paid_micros FROM new_totals WHERE movement IS NOT NULL;
  `;

  override readonly concurrentIndexes = {
    wallets_unopened: 'wallets (user_id) WHERE NOT is_opened',
  };
}
