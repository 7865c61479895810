import { ForwardMigration } from './forward-migration';

/** Bulk refunds and grants, and erasure with the one change that it may make to history. */
export class Tickets1798000800000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE bulk_jobs (
      id text COLLATE "C" PRIMARY KEY,
      key_digest text NOT NULL UNIQUE,
      request_digest text NOT NULL,
      -- src/bulk/job.ts has its form.
      terms jsonb NOT NULL,
      status text NOT NULL DEFAULT 'previewing'
        CHECK (status IN ('previewing', 'ready', 'too_large', 'running', 'finished', 'stopped')),
      -- Who asked for the preview, until somebody starts it.
      actor text NOT NULL,
      actor_name text,
      request_id text,
      -- Where the preview of a refund goes on.
      next_user_id text COLLATE "C",
      next_sequence bigint,
      checked integer NOT NULL DEFAULT 0,
      items integer NOT NULL,
      wallets integer NOT NULL DEFAULT 0,
      planned integer NOT NULL DEFAULT 0,
      planned_micros numeric NOT NULL DEFAULT 0,
      paid integer NOT NULL DEFAULT 0,
      paid_micros numeric NOT NULL DEFAULT 0,
      skipped integer NOT NULL DEFAULT 0,
      -- Until then, no instance takes a step of any job.
      resting_until timestamptz,
      created_at timestamptz NOT NULL DEFAULT ledger_now(),
      started_at timestamptz,
      ended_at timestamptz
    );
    CREATE INDEX bulk_jobs_active ON bulk_jobs (id) WHERE status IN ('previewing', 'running');
    CREATE TRIGGER data_format AFTER INSERT ON bulk_jobs
      FOR EACH ROW EXECUTE FUNCTION guard_data_format();

    -- A charge to refund, or a user to grant to.
    CREATE TABLE bulk_items (
      job_id text COLLATE "C" NOT NULL,
      position integer NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      charge_id text,
      amount_micros bigint NOT NULL,
      status text NOT NULL CHECK (status IN ('pending', 'paid', 'skipped')),
      transaction_id text CHECK ((transaction_id IS NOT NULL) = (status = 'paid')),
      skip_reason text CHECK ((skip_reason IS NOT NULL) = (status = 'skipped')),
      PRIMARY KEY (job_id, position)
    );
    CREATE INDEX bulk_items_by_status ON bulk_items (job_id, status, position);
    CREATE INDEX bulk_items_by_user ON bulk_items (user_id);

    -- Erasures that are under way. The row goes last, and with it the link between the two ids.
    CREATE TABLE erasures (
      user_id text COLLATE "C" PRIMARY KEY,
      alias text COLLATE "C" NOT NULL UNIQUE,
      -- Another instance takes over soon after this.
      attended_at timestamptz NOT NULL DEFAULT clock_timestamp()
    );

    -- Sends news of a payment that was begun before an erasure to the alias. Kept for 35 days.
    CREATE TABLE erased_buyers (
      -- Of the user id, salted with the installation's id.
      digest text COLLATE "C" NOT NULL,
      alias text COLLATE "C" NOT NULL,
      -- Compared with Stripe's times.
      erased_at timestamptz NOT NULL DEFAULT clock_timestamp(),
      PRIMARY KEY (digest, alias)
    );

    -- An entry may leave only a wallet that is being erased, and only once its copy is in the alias.
    -- A shard has another name and cannot see the copy, which is in another shard.
    CREATE FUNCTION guard_entry() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE
        new_id text := (SELECT terms ->> 'erasingAs' FROM wallets WHERE user_id = OLD.user_id);
      BEGIN
        IF TG_OP = 'DELETE' AND new_id <> OLD.user_id THEN
          IF TG_TABLE_NAME <> 'entries' THEN RETURN OLD; END IF;
          PERFORM FROM entries WHERE user_id = new_id AND sequence = OLD.sequence
            AND (type, amount_micros, balance_after_micros, created_at, related_sequence, feature,
                 product, shares, stripe_session_id) IS NOT DISTINCT FROM
                (OLD.type, OLD.amount_micros, OLD.balance_after_micros, OLD.created_at,
                 OLD.related_sequence, OLD.feature, OLD.product, OLD.shares, OLD.stripe_session_id);
          IF FOUND THEN RETURN OLD; END IF;
        END IF;
        RAISE EXCEPTION 'entries is append-only';
      END
    $$;
    CREATE OR REPLACE TRIGGER entries_append_only BEFORE UPDATE OR DELETE ON entries
      FOR EACH ROW EXECUTE FUNCTION guard_entry();
    CREATE TRIGGER entries_never_emptied BEFORE TRUNCATE ON entries
      FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

    -- A record may only be given its user's alias. The trigger makes that change itself, so
    -- whatever else the statement sets is dropped. Amounts, flags and the wallet's own ids stay.
    CREATE FUNCTION guard_audit_record() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE
        new_id text := (SELECT alias FROM erasures WHERE user_id = OLD.user_id);
      BEGIN
        IF (NEW.user_id = new_id) IS NOT TRUE THEN
          RAISE EXCEPTION 'audit_records is append-only';
        END IF;
        NEW := OLD;
        NEW.user_id := new_id;
        NEW.reason := NULL;
        NEW.subject := substring(OLD.subject FROM
          '^(?:(?:txn|hold)_[0-9a-f]{20}|evt_|cs_|pi_|found_)[A-Za-z0-9_]+$');
        IF OLD.action ~ '^(cap|allowance)' THEN NEW.subject := NULL; END IF;
        SELECT jsonb_object_agg(key, value) INTO NEW.before FROM jsonb_each(OLD.before)
        WHERE jsonb_typeof(value) IN ('number', 'boolean');
        SELECT jsonb_object_agg(key, value) INTO NEW.after FROM jsonb_each(OLD.after)
        WHERE jsonb_typeof(value) IN ('number', 'boolean');
        IF OLD.actor = 'sso:' || OLD.user_id THEN
          NEW.actor := 'sso:' || new_id;
          NEW.actor_name := NULL;
        END IF;
        RETURN NEW;
      END
    $$;
    CREATE OR REPLACE TRIGGER audit_append_only BEFORE DELETE OR TRUNCATE ON audit_records
      FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
    CREATE TRIGGER audit_only_erased BEFORE UPDATE ON audit_records
      FOR EACH ROW EXECUTE FUNCTION guard_audit_record();
  `;

  override readonly concurrentIndexes = {
    stripe_events_by_user: 'stripe_events (user_id) WHERE user_id IS NOT NULL',
  };
}
