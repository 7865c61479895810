import { ForwardMigration } from './forward-migration';

/** Caps, allowances, and the ledger's side of events. Each key starts with `user_id`. */
export class WalletTerms1798000200000 extends ForwardMigration {
  protected readonly sql = `
    -- Null for a plain wallet. src/ledger/terms.ts has its form.
    ALTER TABLE wallets ADD COLUMN terms jsonb;

    CREATE TABLE caps (
      user_id text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      -- The product whose key set it.
      owner text COLLATE "C",
      limit_micros bigint NOT NULL CHECK (limit_micros >= 0),
      period text NOT NULL CHECK (period IN ('day', 'week', 'month', 'year')),
      time_zone text NOT NULL,
      starts_at timestamptz,
      product text COLLATE "C",
      features jsonb,
      -- '' for all members together, and '*' for each by itself.
      member text COLLATE "C" NOT NULL,
      PRIMARY KEY (user_id, name)
    );
    CREATE INDEX caps_by_member ON caps (user_id, member);

    -- Running totals: [[start in ms, end in ms, "micros", whether cap.reached was sent], ...].
    -- A row keeps the periods of the last seven days, where a hold that is open may still count.
    CREATE TABLE cap_totals (
      user_id text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      member text COLLATE "C" NOT NULL,
      periods json NOT NULL,
      PRIMARY KEY (user_id, name, member)
    ) WITH (fillfactor = 70);

    CREATE TABLE allowances (
      user_id text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      product text COLLATE "C",
      amount_micros bigint NOT NULL CHECK (amount_micros > 0),
      rollover_micros bigint NOT NULL CHECK (rollover_micros >= 0),
      period text NOT NULL CHECK (period IN ('day', 'week', 'month', 'year')),
      time_zone text NOT NULL,
      starts_at timestamptz,
      ends_at timestamptz,
      is_deleted boolean NOT NULL,
      -- What the name has paid, into which grant, and until when.
      paid_micros bigint NOT NULL CHECK (paid_micros >= 0),
      grant_sequence bigint,
      due_at timestamptz NOT NULL,
      PRIMARY KEY (user_id, name)
    ) WITH (fillfactor = 70);

    -- Events commit here with their writes, and are then moved to the feed.
    CREATE TABLE event_outbox (
      user_id text COLLATE "C" NOT NULL,
      sequence bigint NOT NULL,
      id text NOT NULL,
      type text NOT NULL,
      created_at timestamptz NOT NULL,
      data json NOT NULL,
      PRIMARY KEY (user_id, sequence)
    ) WITH (vacuum_truncate = false);

    -- Grants whose grant.expiring is still to be sent.
    CREATE TABLE expiry_notices (
      user_id text COLLATE "C" NOT NULL,
      sequence bigint NOT NULL,
      expires_at timestamptz NOT NULL,
      PRIMARY KEY (user_id, sequence)
    );
    CREATE INDEX expiry_notices_due ON expiry_notices (expires_at);
  `;

  override readonly concurrentIndexes = {
    wallets_marked_for_refill: `wallets (user_id) WHERE terms -> 'refill' ? 'isMarked'`,
  };
}
