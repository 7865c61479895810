SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.guard_audit_record() RETURNS trigger
    LANGUAGE plpgsql
    AS $_$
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
    $_$;
CREATE FUNCTION public.guard_data_format() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
      DECLARE
        declared text := nullif(current_setting('wallet.data_format', true), '');
        stored integer;
      BEGIN
        -- Release 1.0.0 declares nothing, and neither do psql and pg_restore. It is known by its
        -- name or, since a URL can change that, by what its every transaction sets.
        IF declared IS NULL THEN
          IF current_setting('application_name') = 'universal-wallet' THEN
            declared := '1';
          ELSIF current_setting('idle_in_transaction_session_timeout') = '5s' THEN
            SELECT '1' INTO declared FROM pg_settings
            WHERE name IN ('idle_in_transaction_session_timeout', 'jit') AND source = 'session'
            HAVING count(*) = 2;
          END IF;
        END IF;
        IF declared IS NULL OR declared = 'any' THEN RETURN NULL; END IF;
        SELECT data_format INTO stored FROM installation WHERE singleton;
        IF stored > declared::integer THEN
          -- A class that every release answers with 503, so that its callers try again elsewhere.
          RAISE EXCEPTION 'A newer release has written data that this one would misread'
            USING ERRCODE = 'operator_intervention',
                  DETAIL = format('The data has format %s; this session writes %s.', stored, declared);
        ELSIF stored < declared::integer THEN
          UPDATE installation SET data_format = declared::integer
          WHERE singleton AND data_format < declared::integer;
        END IF;
        RETURN NULL;
      END
    $$;
CREATE FUNCTION public.guard_entry() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
CREATE FUNCTION public.ledger_now() RETURNS timestamp with time zone
    LANGUAGE sql
    AS $$ SELECT date_trunc('milliseconds', clock_timestamp()) $$;
CREATE FUNCTION public.note_rates_revision() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
      BEGIN
        UPDATE revisions SET revision = gen_random_uuid() WHERE table_name = 'rates';
        RETURN NULL;
      END
    $$;
CREATE FUNCTION public.note_revision() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
      BEGIN
        UPDATE revisions SET revision = gen_random_uuid() WHERE table_name = TG_TABLE_NAME;
        RETURN NULL;
      END
    $$;
CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
      BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME; END
    $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.allowances (
    user_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    product text COLLATE pg_catalog."C",
    amount_micros bigint NOT NULL,
    rollover_micros bigint NOT NULL,
    period text NOT NULL,
    time_zone text NOT NULL,
    starts_at timestamp with time zone,
    ends_at timestamp with time zone,
    is_deleted boolean NOT NULL,
    paid_micros bigint NOT NULL,
    grant_sequence bigint,
    due_at timestamp with time zone NOT NULL,
    CONSTRAINT allowances_amount_micros_check CHECK ((amount_micros > 0)),
    CONSTRAINT allowances_paid_micros_check CHECK ((paid_micros >= 0)),
    CONSTRAINT allowances_period_check CHECK ((period = ANY (ARRAY['day'::text, 'week'::text, 'month'::text, 'year'::text]))),
    CONSTRAINT allowances_rollover_micros_check CHECK ((rollover_micros >= 0))
)
WITH (fillfactor='70');
CREATE TABLE public.audit_records (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    actor text NOT NULL COLLATE pg_catalog."C",
    actor_name text,
    request_id text COLLATE pg_catalog."C",
    action text NOT NULL COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    subject text COLLATE pg_catalog."C",
    reason text,
    before jsonb,
    after jsonb,
    added_micros bigint DEFAULT 0 NOT NULL,
    CONSTRAINT audit_records_added_micros_check CHECK ((added_micros >= 0))
);
ALTER TABLE public.audit_records ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.audit_records_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auto_topup_attempts (
    user_id text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    session_id text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL,
    reason text,
    decline_code text,
    credits integer NOT NULL,
    refused_micros bigint NOT NULL,
    payment_intent_id text COLLATE pg_catalog."C",
    amount_cents bigint,
    started_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    charged_at timestamp with time zone,
    tries integer DEFAULT 0 NOT NULL,
    next_try_at timestamp with time zone,
    CONSTRAINT auto_topup_attempts_check CHECK (((next_try_at IS NOT NULL) = (status = ANY (ARRAY['started'::text, 'processing'::text])))),
    CONSTRAINT auto_topup_attempts_status_check CHECK ((status = ANY (ARRAY['started'::text, 'processing'::text, 'succeeded'::text, 'failed'::text, 'abandoned'::text])))
);
CREATE TABLE public.auto_topup_terms (
    user_id text NOT NULL COLLATE pg_catalog."C",
    session_id text NOT NULL COLLATE pg_catalog."C",
    installation_id text NOT NULL,
    customer_id text NOT NULL,
    product text NOT NULL,
    threshold_micros bigint NOT NULL,
    amount_dollars integer NOT NULL,
    monthly_limit_dollars integer NOT NULL,
    is_taxed boolean NOT NULL,
    statement text NOT NULL,
    offered_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    agreed_at timestamp with time zone,
    CONSTRAINT auto_topup_terms_check CHECK ((((amount_dollars)::bigint * 1000000) > threshold_micros)),
    CONSTRAINT auto_topup_terms_check1 CHECK ((monthly_limit_dollars >= amount_dollars)),
    CONSTRAINT auto_topup_terms_threshold_micros_check CHECK ((threshold_micros >= 0))
);
CREATE TABLE public.auto_topups (
    user_id text NOT NULL COLLATE pg_catalog."C",
    session_id text NOT NULL COLLATE pg_catalog."C",
    pause_reason text,
    payment_method_id text NOT NULL COLLATE pg_catalog."C",
    card_brand text NOT NULL,
    card_last4 text NOT NULL,
    review_at timestamp with time zone,
    refused_micros bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.bulk_items (
    job_id text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    user_id text NOT NULL COLLATE pg_catalog."C",
    charge_id text,
    amount_micros bigint NOT NULL,
    status text NOT NULL,
    transaction_id text,
    skip_reason text,
    CONSTRAINT bulk_items_check CHECK (((transaction_id IS NOT NULL) = (status = 'paid'::text))),
    CONSTRAINT bulk_items_check1 CHECK (((skip_reason IS NOT NULL) = (status = 'skipped'::text))),
    CONSTRAINT bulk_items_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'paid'::text, 'skipped'::text])))
);
CREATE TABLE public.bulk_jobs (
    id text NOT NULL COLLATE pg_catalog."C",
    key_digest text NOT NULL,
    request_digest text NOT NULL,
    terms jsonb NOT NULL,
    status text DEFAULT 'previewing'::text NOT NULL,
    actor text NOT NULL,
    actor_name text,
    request_id text,
    next_user_id text COLLATE pg_catalog."C",
    next_sequence bigint,
    checked integer DEFAULT 0 NOT NULL,
    items integer NOT NULL,
    wallets integer DEFAULT 0 NOT NULL,
    planned integer DEFAULT 0 NOT NULL,
    planned_micros numeric DEFAULT 0 NOT NULL,
    paid integer DEFAULT 0 NOT NULL,
    paid_micros numeric DEFAULT 0 NOT NULL,
    skipped integer DEFAULT 0 NOT NULL,
    resting_until timestamp with time zone,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    started_at timestamp with time zone,
    ended_at timestamp with time zone,
    CONSTRAINT bulk_jobs_status_check CHECK ((status = ANY (ARRAY['previewing'::text, 'ready'::text, 'too_large'::text, 'running'::text, 'finished'::text, 'stopped'::text])))
);
CREATE TABLE public.cap_totals (
    user_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    member text NOT NULL COLLATE pg_catalog."C",
    periods json NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE public.caps (
    user_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    owner text COLLATE pg_catalog."C",
    limit_micros bigint NOT NULL,
    period text NOT NULL,
    time_zone text NOT NULL,
    starts_at timestamp with time zone,
    product text COLLATE pg_catalog."C",
    features jsonb,
    member text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT caps_limit_micros_check CHECK ((limit_micros >= 0)),
    CONSTRAINT caps_period_check CHECK ((period = ANY (ARRAY['day'::text, 'week'::text, 'month'::text, 'year'::text])))
);
CREATE TABLE public.folded_totals (
    day date NOT NULL,
    type text NOT NULL,
    product text NOT NULL,
    feature text NOT NULL,
    amount_micros numeric NOT NULL,
    entry_count bigint NOT NULL
);
CREATE TABLE public.new_totals (
    tag bigint NOT NULL,
    quarter timestamp with time zone NOT NULL,
    usage_quarter timestamp with time zone,
    day date,
    type text,
    product text NOT NULL,
    feature text NOT NULL,
    movement text,
    amount_micros numeric NOT NULL,
    paid_micros numeric NOT NULL,
    entry_count bigint NOT NULL
)
WITH (vacuum_truncate='false');
CREATE TABLE public.total_changes (
    day date NOT NULL,
    type text NOT NULL,
    product text NOT NULL,
    feature text NOT NULL,
    amount_micros numeric NOT NULL,
    entry_count bigint NOT NULL
)
WITH (vacuum_truncate='false');
CREATE VIEW public.daily_totals AS
 SELECT folded_totals.day,
    folded_totals.type,
    folded_totals.product,
    folded_totals.feature,
    folded_totals.amount_micros,
    folded_totals.entry_count
   FROM public.folded_totals
UNION ALL
 SELECT total_changes.day,
    total_changes.type,
    total_changes.product,
    total_changes.feature,
    total_changes.amount_micros,
    total_changes.entry_count
   FROM public.total_changes
UNION ALL
 SELECT new_totals.day,
    new_totals.type,
    new_totals.product,
    new_totals.feature,
    new_totals.amount_micros,
    new_totals.entry_count
   FROM public.new_totals
  WHERE (new_totals.type IS NOT NULL);
CREATE TABLE public.debt_fills (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    shares jsonb NOT NULL
);
CREATE TABLE public.entries (
    sequence bigint NOT NULL,
    amount_micros bigint NOT NULL,
    balance_after_micros bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    related_sequence bigint,
    user_id text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL COLLATE pg_catalog."C",
    feature text COLLATE pg_catalog."C",
    product text COLLATE pg_catalog."C",
    actor text NOT NULL,
    request_id text COLLATE pg_catalog."C",
    idempotency_key text COLLATE pg_catalog."C",
    reason text,
    stripe_session_id text COLLATE pg_catalog."C",
    shares jsonb,
    tag bigint,
    unpaid_micros bigint,
    count numeric,
    usage jsonb,
    member text COLLATE pg_catalog."C",
    description text,
    metadata jsonb,
    paid_micros bigint,
    covered_micros bigint,
    CONSTRAINT entries_funded CHECK (((amount_micros >= 0) OR (balance_after_micros >= 0) OR (type = 'topup_reversal'::text) OR (related_sequence IS NOT NULL))),
    CONSTRAINT entries_sign CHECK (
CASE
    WHEN (type = ANY (ARRAY['deduct'::text, 'hold'::text])) THEN (amount_micros <= 0)
    WHEN (type = ANY (ARRAY['topup_reversal'::text, 'expiry'::text])) THEN (amount_micros < 0)
    WHEN (type = ANY (ARRAY['topup'::text, 'topup_reinstatement'::text, 'grant'::text, 'refund'::text])) THEN (amount_micros > 0)
    ELSE ((type = 'adjustment'::text) OR ((type = 'hold_release'::text) AND (amount_micros >= 0)))
END)
);
CREATE TABLE public.erased_buyers (
    digest text NOT NULL COLLATE pg_catalog."C",
    alias text NOT NULL COLLATE pg_catalog."C",
    erased_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE public.erasures (
    user_id text NOT NULL COLLATE pg_catalog."C",
    alias text NOT NULL COLLATE pg_catalog."C",
    attended_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE public.event_deliveries (
    endpoint_id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    queued_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    attempts_before_replay integer DEFAULT 0 NOT NULL,
    attempted_at timestamp with time zone,
    response_status smallint,
    error text,
    CONSTRAINT event_deliveries_check CHECK (((next_attempt_at IS NOT NULL) = (status = 'pending'::text))),
    CONSTRAINT event_deliveries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'delivered'::text, 'failed'::text])))
)
WITH (vacuum_truncate='false');
CREATE TABLE public.event_endpoints (
    id text NOT NULL COLLATE pg_catalog."C",
    url text NOT NULL,
    types text[],
    secrets jsonb NOT NULL,
    status text DEFAULT 'enabled'::text NOT NULL,
    disabled_reason text,
    failing_since timestamp with time zone,
    resting_until timestamp with time zone,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    CONSTRAINT event_endpoints_check CHECK (((disabled_reason IS NOT NULL) = (status = 'disabled'::text))),
    CONSTRAINT event_endpoints_status_check CHECK ((status = ANY (ARRAY['enabled'::text, 'disabled'::text, 'deleted'::text])))
);
CREATE TABLE public.event_outbox (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    id text NOT NULL,
    type text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    data json NOT NULL
)
WITH (vacuum_truncate='false');
CREATE TABLE public.events (
    "position" bigint NOT NULL,
    mark integer DEFAULT floor((random() * (2147483647)::double precision)) NOT NULL,
    stored_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    id text COLLATE pg_catalog."C",
    type text COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    created_at timestamp with time zone,
    data json,
    CONSTRAINT events_check CHECK ((num_nulls(id, type, user_id, created_at, data) = ANY (ARRAY[0, 5])))
);
CREATE TABLE public.expiry_notices (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.finance_migration (
    migrated_at timestamp with time zone NOT NULL
);
CREATE TABLE public.folded_movements (
    quarter timestamp with time zone NOT NULL,
    movement text NOT NULL,
    amount_micros numeric NOT NULL,
    paid_micros numeric NOT NULL
);
CREATE TABLE public.folded_usage (
    quarter timestamp with time zone NOT NULL,
    type text NOT NULL,
    product text NOT NULL,
    feature text NOT NULL,
    amount_micros numeric NOT NULL,
    entry_count bigint NOT NULL
);
CREATE TABLE public.grants (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    remaining_micros bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT grants_remaining_micros_check CHECK ((remaining_micros > 0))
)
WITH (fillfactor='70');
CREATE TABLE public.holds (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    status text NOT NULL,
    feature text NOT NULL,
    product text,
    count numeric NOT NULL,
    rate_micros bigint NOT NULL,
    held_micros bigint NOT NULL,
    shares jsonb,
    expires_at timestamp with time zone NOT NULL,
    captured_count numeric,
    settled_sequence bigint,
    settled_micros bigint,
    settled_balance_micros bigint,
    usage jsonb,
    price jsonb,
    CONSTRAINT holds_held_micros_check CHECK ((held_micros >= 0)),
    CONSTRAINT holds_rate_micros_check CHECK ((rate_micros >= 0)),
    CONSTRAINT holds_status_check CHECK ((status = ANY (ARRAY['open'::text, 'captured'::text, 'released'::text, 'expired'::text])))
);
CREATE TABLE public.idempotency_keys (
    sequence bigint NOT NULL,
    amount_micros bigint NOT NULL,
    balance_after_micros bigint NOT NULL,
    key_digest uuid NOT NULL,
    request_digest uuid NOT NULL,
    user_id text NOT NULL COLLATE pg_catalog."C",
    memo jsonb
);
CREATE TABLE public.installation (
    singleton boolean DEFAULT true NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    data_format integer DEFAULT 1 NOT NULL,
    reviewed_table oid,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    CONSTRAINT installation_singleton_check CHECK (singleton)
);
CREATE TABLE public.key_uses (
    key_id text NOT NULL COLLATE pg_catalog."C",
    used_at timestamp with time zone NOT NULL
);
CREATE TABLE public.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);
CREATE SEQUENCE public.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.migrations_id_seq OWNED BY public.migrations.id;
CREATE VIEW public.movement_totals AS
 SELECT folded_movements.quarter,
    folded_movements.movement,
    folded_movements.amount_micros,
    folded_movements.paid_micros
   FROM public.folded_movements
UNION ALL
 SELECT new_totals.quarter,
    new_totals.movement,
    new_totals.amount_micros,
    new_totals.paid_micros
   FROM public.new_totals
  WHERE (new_totals.movement IS NOT NULL);
CREATE TABLE public.openings (
    user_id text NOT NULL COLLATE pg_catalog."C",
    amount_micros bigint NOT NULL,
    paid_micros bigint NOT NULL,
    last_entry_at timestamp with time zone NOT NULL
);
CREATE TABLE public.payments (
    session_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    product text,
    payment_intent_id text COLLATE pg_catalog."C",
    status text NOT NULL,
    amount_cents bigint NOT NULL,
    buyer_price jsonb,
    reversals jsonb NOT NULL,
    reading_count integer NOT NULL,
    related_ids text[] NOT NULL COLLATE pg_catalog."C",
    refunded_cents bigint NOT NULL,
    disputed_cents bigint NOT NULL,
    credited_micros bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    ordered_credits bigint,
    asked_at timestamp with time zone,
    CONSTRAINT payments_amount_cents_check CHECK ((amount_cents >= 0)),
    CONSTRAINT payments_disputed_cents_check CHECK ((disputed_cents >= 0)),
    CONSTRAINT payments_refunded_cents_check CHECK ((refunded_cents >= 0))
);
CREATE TABLE public.product_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    product text NOT NULL,
    prefix text NOT NULL,
    digest text NOT NULL,
    scopes text[] NOT NULL,
    features text[] NOT NULL,
    status text NOT NULL,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    idempotency_digest text,
    CONSTRAINT product_keys_status_check CHECK ((status = ANY (ARRAY['active'::text, 'suspended'::text, 'revoked'::text])))
);
CREATE TABLE public.rate_versions (
    feature text NOT NULL COLLATE pg_catalog."C",
    effective_at timestamp with time zone NOT NULL,
    price json NOT NULL,
    label text,
    unit text,
    is_imported boolean NOT NULL
);
CREATE TABLE public.rates (
    feature text NOT NULL COLLATE pg_catalog."C",
    rate_micros bigint NOT NULL,
    label text NOT NULL,
    unit text NOT NULL,
    CONSTRAINT rates_rate_micros_check CHECK (((rate_micros >= 0) AND (rate_micros <= '999999999999999'::bigint)))
);
CREATE TABLE public.reconciliation (
    singleton boolean DEFAULT true NOT NULL,
    run jsonb,
    lease_expires_at timestamp with time zone,
    covered_until timestamp with time zone,
    next_run_at timestamp with time zone DEFAULT (public.ledger_now() + '01:00:00'::interval) NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    CONSTRAINT reconciliation_singleton_check CHECK (singleton)
);
CREATE TABLE public.refusals (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    user_id text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    details jsonb NOT NULL
);
ALTER TABLE public.refusals ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.refusals_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.revisions (
    table_name text NOT NULL,
    revision uuid NOT NULL
);
CREATE TABLE public.stripe_events (
    id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    type text NOT NULL,
    object_id text COLLATE pg_catalog."C",
    payment_intent_id text COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    news jsonb NOT NULL,
    status text NOT NULL,
    reason text,
    attempts integer DEFAULT 0 NOT NULL,
    next_attempt_at timestamp with time zone,
    received_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    updated_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    CONSTRAINT stripe_events_check CHECK (((next_attempt_at IS NOT NULL) = (status = 'retrying'::text))),
    CONSTRAINT stripe_events_status_check CHECK ((status = ANY (ARRAY['applied'::text, 'ignored'::text, 'retrying'::text, 'needs_review'::text])))
);
ALTER TABLE public.stripe_events ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.stripe_events_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.topup_keys (
    user_id text NOT NULL COLLATE pg_catalog."C",
    idempotency_key text NOT NULL COLLATE pg_catalog."C",
    request_digest text NOT NULL,
    request_id text NOT NULL,
    url text,
    expires_at timestamp with time zone NOT NULL
);
CREATE VIEW public.usage_totals AS
 SELECT folded_usage.quarter,
    folded_usage.type,
    folded_usage.product,
    folded_usage.feature,
    folded_usage.amount_micros,
    folded_usage.entry_count
   FROM public.folded_usage
UNION ALL
 SELECT new_totals.usage_quarter AS quarter,
    new_totals.type,
    new_totals.product,
    new_totals.feature,
    new_totals.amount_micros,
    new_totals.entry_count
   FROM public.new_totals
  WHERE (new_totals.usage_quarter IS NOT NULL);
CREATE TABLE public.wallet_days (
    user_id text NOT NULL COLLATE pg_catalog."C",
    day integer NOT NULL,
    spending_micros numeric NOT NULL
);
CREATE TABLE public.wallets (
    user_id text NOT NULL COLLATE pg_catalog."C",
    reference text NOT NULL COLLATE pg_catalog."C",
    balance_micros bigint NOT NULL,
    held_micros bigint NOT NULL,
    expiring_micros bigint NOT NULL,
    last_sequence bigint NOT NULL,
    suspended boolean NOT NULL,
    next_due_at timestamp with time zone,
    in_debt boolean GENERATED ALWAYS AS ((balance_micros < 0)) STORED,
    created_at timestamp with time zone DEFAULT public.ledger_now() NOT NULL,
    terms jsonb,
    is_opened boolean DEFAULT false NOT NULL,
    spending_day integer,
    paid_micros bigint DEFAULT 0 NOT NULL,
    promotional_micros bigint DEFAULT 0 NOT NULL,
    covered_micros bigint,
    paid_grant_sequence bigint,
    spending_micros numeric,
    at_hand json,
    CONSTRAINT wallets_balance_micros_check CHECK ((abs(balance_micros) <= '999999999999999'::bigint)),
    CONSTRAINT wallets_expiring_micros_check CHECK ((expiring_micros >= 0)),
    CONSTRAINT wallets_held_micros_check CHECK ((held_micros >= 0))
)
WITH (fillfactor='70');
ALTER TABLE ONLY public.migrations ALTER COLUMN id SET DEFAULT nextval('public.migrations_id_seq'::regclass);
INSERT INTO public.allowances (user_id, name, product, amount_micros, rollover_micros, period, time_zone, starts_at, ends_at, is_deleted, paid_micros, grant_sequence, due_at) VALUES
	('team', 'plan', 'blog', 20000000, 5000000, 'month', 'Europe/Berlin', '2026-12-23 18:09:28.688+00', NULL, false, 20000000, 1, '2027-01-23 18:09:28.688+00'),
	('team', 'trial', 'blog', 2000000, 0, 'week', 'UTC', '2026-12-24 18:08:28.711+00', NULL, true, 2000000, 2, '2026-12-31 18:08:28.711+00');
INSERT INTO public.audit_records (id, created_at, actor, actor_name, request_id, action, user_id, subject, reason, before, after, added_micros) OVERRIDING SYSTEM VALUE VALUES
	(1, '2026-12-21 17:35:33.459+00', 'admin-token', NULL, 'req_0mxxk2sc7b1a45fe37a1012', 'key.create', NULL, 'key_0mxxk2scg67b38c9163523e', NULL, NULL, '{"id": "key_0mxxk2scg67b38c9163523e", "prefix": "uwk_18e2b062", "scopes": ["read", "charge", "refund", "topup", "grant"], "status": "active", "product": "blog", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-21T17:35:33.393Z"}', 0),
	(2, '2026-12-21 17:35:33.628+00', 'admin-token', NULL, 'req_0mxxk2sin29c7ae1add201e', 'rate.set', NULL, 'blog.article.generate', NULL, NULL, '{"unit": "use", "label": "blog.article.generate", "credits": 1, "feature": "blog.article.generate"}', 0),
	(3, '2026-12-21 17:35:33.71+00', 'admin-token', NULL, 'req_0mxxk2skl9f724f43808d5e', 'rate.set', NULL, 'mail.send', NULL, NULL, '{"unit": "use", "label": "mail.send", "credits": 0.25, "feature": "mail.send"}', 0),
	(4, '2026-12-21 17:35:33.86+00', 'admin-token', NULL, 'req_0mxxk2smfea46919fa8886a', 'import.balances', NULL, '3246aac9b1aad2b96d563b12e158e0a96841625df6138d62239c11ba51d23a64', 'Opening balances', '{"rows_done": 0}', '{"rows": 2, "credits": 15.5, "last_row": 3, "new_rows": 2, "first_row": 2, "rows_done": 2}', 15500000),
	(5, '2026-12-21 17:35:34.005+00', 'admin-token', NULL, 'req_0mxxk2st710157349da5b2a', 'wallet.adjust', 'ada', 'txn_f7d1588a7b631ef773791', 'Ticket 4821', '{"balance": 0}', '{"balance": 100, "credits": 100}', 100000000),
	(6, '2026-12-21 17:35:34.067+00', 'admin-token', NULL, 'req_0mxxk2svad5cea390ecad8e', 'wallet.suspend', 'ida', NULL, 'Ticket 4821', '{"suspended": false}', '{"suspended": true}', 0),
	(7, '2026-12-21 17:35:34.088+00', 'admin-token', NULL, 'req_0mxxk2svx06dc84cd681f3b', 'key.create', NULL, 'key_0mxxk2svz5ba3b3824b5c75', NULL, NULL, '{"id": "key_0mxxk2svz5ba3b3824b5c75", "prefix": "uwk_9ea6bfae", "scopes": ["read", "charge", "refund", "topup", "grant"], "status": "active", "product": "product_655c075e5b48", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-21T17:35:34.080Z"}', 0),
	(8, '2026-12-21 17:35:34.216+00', 'admin-token', NULL, 'req_0mxxk2swrc1637c44f0eddd', 'key.suspend', NULL, 'key_0mxxk2svz5ba3b3824b5c75', 'Ticket 4821', '{"status": "active"}', '{"status": "suspended"}', 0),
	(9, '2026-12-21 17:35:34.297+00', 'admin-token', NULL, 'req_0mxxk2t1mdaec5e2fa6b678', 'key.create', NULL, 'key_0mxxk2t1p6de281995045e5', NULL, NULL, '{"id": "key_0mxxk2t1p6de281995045e5", "prefix": "uwk_04162a6d", "scopes": ["read", "charge", "refund", "topup", "grant"], "status": "active", "product": "product_cfffd625cc96", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-21T17:35:34.286Z"}', 0),
	(10, '2026-12-21 17:35:34.35+00', 'admin-token', NULL, 'req_0mxxk2t2k9d1895bff94c24', 'key.revoke', NULL, 'key_0mxxk2t1p6de281995045e5', 'Ticket 4821', '{"status": "active"}', '{"status": "revoked"}', 0),
	(11, '2026-12-21 17:35:39.23+00', 'admin-token', NULL, 'req_0mxxk2wu0d7696c19ec3ba4', 'rate.set', NULL, 'blog.article.generate', NULL, '{"unit": "use", "label": "blog.article.generate", "credits": 1, "feature": "blog.article.generate"}', '{"unit": "use", "label": "blog.article.generate", "credits": 3, "feature": "blog.article.generate"}', 0),
	(12, '2026-12-21 17:35:43.185+00', 'admin-token', NULL, 'req_0mxxk2zwbfc68e1627fe91f', 'wallet.adjust', 'eve', 'txn_e5cb29bc5256a5811f9a1', 'Funds for a test', '{"balance": 0}', '{"balance": 1, "credits": 1}', 1000000),
	(13, '2026-12-24 18:09:23.719+00', 'admin-token', NULL, 'req_0my1vluyf77fc4f1ee5097e', 'key.create', NULL, 'key_0my1vluylb03df1dfc34858', NULL, NULL, '{"id": "key_0my1vluylb03df1dfc34858", "prefix": "uwk_1bc66ce9", "scopes": ["read", "charge", "refund", "topup", "grant", "manage"], "status": "active", "product": "blog", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-24T18:09:23.713Z"}', 0),
	(14, '2026-12-24 18:09:23.751+00', 'admin-token', NULL, 'req_0my1vluzb628544dc4b68bc', 'endpoint.create', NULL, 'ep_0my1vluzd33c1503e64b46b', NULL, NULL, '{"url": "http://127.0.0.1:36313/events", "types": null}', 0),
	(15, '2026-12-24 18:09:23.774+00', 'admin-token', NULL, 'req_0my1vlv07ec9c9fcf4c1ab0', 'endpoint.rotate', NULL, 'ep_0my1vluzd33c1503e64b46b', 'Ticket 4821', NULL, '{"overlap_seconds": 86400}', 0),
	(16, '2026-12-24 18:09:23.796+00', 'admin-token', NULL, 'req_0my1vlv0r88a96d11889b33', 'rate.set', NULL, 'blog.article.generate', NULL, '{"unit": "use", "label": "blog.article.generate", "credits": 3, "feature": "blog.article.generate"}', '{"unit": "use", "label": "blog.article.generate", "credits": 1, "feature": "blog.article.generate"}', 0),
	(17, '2026-12-24 18:09:23.815+00', 'admin-token', NULL, 'req_0my1vlv1e6ef5a5b4b77ebb', 'rate.set', NULL, 'mail.send', NULL, '{"unit": "use", "label": "mail.send", "credits": 0.25, "feature": "mail.send"}', '{"unit": "use", "label": "mail.send", "credits": 0.25, "feature": "mail.send"}', 0),
	(18, '2026-12-24 18:09:23.852+00', 'admin-token', NULL, 'req_0my1vlv1pcaae03ac429788', 'import.balances', NULL, '54828359d59f3f1246b184feac104be62ee75d96e646073faec3f96c0e4b98e9', 'Opening balances', '{"rows_done": 0}', '{"rows": 1, "credits": 3, "last_row": 2, "new_rows": 1, "first_row": 2, "rows_done": 1}', 3000000),
	(19, '2026-12-24 18:09:23.893+00', 'admin-token', NULL, 'req_0my1vlv3a3ada7196038fe7', 'import.balances', NULL, 'a12ea566b3008a2bea9cff4f8b5a8bdc8b519e539b601268b5b61da0f917d05c', 'Opening balances', '{"rows_done": 0}', '{"paid": true, "rows": 1, "credits": 12.5, "last_row": 2, "new_rows": 1, "first_row": 2, "rows_done": 1}', 12500000),
	(20, '2026-12-24 18:09:23.91+00', 'admin-token', NULL, 'req_0my1vlv3vb0ff8801499ce3', 'wallet.adjust', 'amy', 'txn_2159e49f2a951ae3ccbc1x19e9xehcmv', 'Ticket 4821', '{"balance": 0}', '{"balance": 100, "credits": 100}', 100000000),
	(21, '2026-12-24 18:09:23.93+00', 'admin-token', NULL, 'req_0my1vlv4g7f2f4e6d397846', 'wallet.suspend', 'ivy', NULL, 'Ticket 4821', '{"suspended": false}', '{"suspended": true}', 0),
	(22, '2026-12-24 18:09:28.6+00', 'admin-token', NULL, 'req_0my1vlypy3df2c9517c9a18', 'wallet.release', 'amy', 'hold_2159e49f2a951ae3ccbc17x2eyh01hfnq', 'Ticket 4821', '{"balance": 134.5}', '{"balance": 137, "credits": 2.5}', 0),
	(23, '2026-12-24 18:09:28.681+00', 'admin-token', NULL, 'req_0my1vlysge70246415cab00', 'rate.set', NULL, 'blog.model', 'Ticket 4821', NULL, '{"unit": "call", "label": "A model", "parts": {"input": 0.00000125, "output": 0.00001}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": 0.0000025, "output": 0.00001}}], "credits": 0, "feature": "blog.model"}', 0),
	(24, '2026-12-24 18:09:28.773+00', 'admin-token', NULL, 'req_0my1vlyuqa169a111de18a6', 'cap.set', 'team', 'all', 'Ticket 4821', NULL, '{"name": "all", "owner": null, "spent": 0, "member": null, "period": "week", "credits": 50, "product": null, "features": null, "remaining": 50, "resets_at": "2026-12-31T18:08:28.729Z", "starts_at": "2026-12-24T18:08:28.729Z", "time_zone": "UTC"}', 0),
	(25, '2026-12-24 18:09:28.829+00', 'admin-token', NULL, 'req_0my1vlywn31d6130a240916', 'rate.set', NULL, 'blog.model', 'Ticket 4821', '{"unit": "call", "label": "A model", "parts": {"input": 0.00000125, "output": 0.00001}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": 0.0000025, "output": 0.00001}}], "credits": 0, "feature": "blog.model"}', '{"unit": "call", "label": "A model", "parts": {"input": 0.00000125, "output": 0.00002}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": 0.0000025, "output": 0.00002}}], "credits": 0, "feature": "blog.model"}', 0),
	(26, '2026-12-24 18:09:28.838+00', 'admin-token', NULL, 'req_0my1vlywy487e8bd46c9e91', 'rate.schedule', NULL, 'blog.model', 'Ticket 4821', '{"unit": "call", "label": "A model", "parts": {"input": 0.00000125, "output": 0.00002}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": 0.0000025, "output": 0.00002}}], "credits": 0, "feature": "blog.model"}', '{"unit": "call", "label": "A model", "parts": {"input": 0.00000125, "output": 0.00003}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": 0.0000025, "output": 0.00003}}], "credits": 0, "feature": "blog.model", "effective_at": "2026-12-31T18:09:28.833Z"}', 0),
	(27, '2026-12-24 18:09:30.082+00', 'admin-token', NULL, 'req_0my1vlzvhd0bac79491394b', 'key.create', NULL, 'key_0my1vlzvj8462e72a3c6f6a', NULL, NULL, '{"id": "key_0my1vlzvj8462e72a3c6f6a", "prefix": "uwk_299e1a7c", "scopes": ["read", "charge", "refund", "topup", "grant"], "status": "active", "product": "product_9670223d4c89", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-24T18:09:30.080Z"}', 0),
	(28, '2026-12-24 18:09:30.097+00', 'admin-token', NULL, 'req_0my1vlzvtbad20b0bbdd631', 'key.suspend', NULL, 'key_0my1vlzvj8462e72a3c6f6a', 'Ticket 4821', '{"status": "active"}', '{"status": "suspended"}', 0),
	(29, '2026-12-24 18:09:30.111+00', 'admin-token', NULL, 'req_0my1vlzwa98040592523211', 'key.create', NULL, 'key_0my1vlzwc324615bea16b37', NULL, NULL, '{"id": "key_0my1vlzwc324615bea16b37", "prefix": "uwk_ade04a4d", "scopes": ["read", "charge", "refund", "topup", "grant"], "status": "active", "product": "product_113e0b3f410f", "features": ["blog.*", "mail.*", "test.*"], "created_at": "2026-12-24T18:09:30.109Z"}', 0),
	(30, '2026-12-24 18:09:30.122+00', 'admin-token', NULL, 'req_0my1vlzwle372d372dfdad1', 'key.revoke', NULL, 'key_0my1vlzwc324615bea16b37', 'Ticket 4821', '{"status": "active"}', '{"status": "revoked"}', 0),
	(31, '2026-12-24 18:09:30.14+00', 'admin-token', NULL, 'req_0my1vlzwz310c8fb291bf7a', 'wallet.grant', 'vic', 'txn_5a14c7c9642b3b16abdb1xmbfmsbkdd', 'Ticket 4821', '{"balance": 0}', '{"balance": 500, "credits": 500}', 500000000),
	(32, '2026-12-24 18:09:30.162+00', 'admin-token', NULL, 'req_0my1vlzxk5924e91509eeb0', 'wallet.void', 'vic', 'txn_5a14c7c9642b3b16abdb1xmbfmsbkdd', 'Ticket 4821', '{"balance": 499}', '{"balance": 0, "credits": -499}', 0),
	(33, '2026-12-24 18:09:30.262+00', 'admin-token', NULL, 'req_0my1vm00jeaa161233bb5be', 'bulk.start', NULL, 'job_0my1vlzyaee7c69d726d10b', 'Ticket 4821', NULL, '{"kind": "grant", "name": "sorry", "credits": 5, "wallets": 1, "payments": 1}', 0),
	(34, '2026-12-24 18:09:30.471+00', 'admin-token', NULL, 'req_0my1vm06601cb4cee249260', 'rate.set', NULL, 'blog.broken', NULL, NULL, '{"unit": "use", "label": "blog.broken", "credits": 2, "feature": "blog.broken"}', 0),
	(35, '2026-12-24 18:09:30.631+00', 'admin-token', NULL, 'req_0my1vm0as581adccba92b97', 'bulk.start', NULL, 'job_0my1vm09106cc3f11dddae1', 'Ticket 4821', NULL, '{"kind": "refund", "credits": 2, "feature": "blog.broken", "wallets": 1, "payments": 1}', 0),
	(42, '2026-12-24 18:09:32.116+00', 'admin-token', NULL, 'req_0my1vm1fhaa988857335a46', 'wallet.erase', 'erased_a718d16b23166dfeeed6fee9eccefc5b', NULL, 'Ticket 4821', NULL, NULL, 0),
	(43, '2026-12-24 18:09:33.441+00', 'admin-token', NULL, 'req_0my1vm2gqc45d5ec614d6b7', 'wallet.adjust', 'una', 'txn_c692859a1003cb0b72dd1x1xhiuiggbu', 'Ticket 4821', '{"balance": 0}', '{"balance": 1, "credits": 1}', 1000000),
	(44, '2026-12-24 18:09:33.452+00', 'admin-token', NULL, 'req_0my1vm2h1de28744a0b7754', 'wallet.adjust', 'una', 'txn_c692859a1003cb0b72dd2xt32ffk73m', 'Ticket 4821', '{"balance": 1}', '{"balance": 0, "credits": -1}', 0),
	(37, '2026-12-24 18:09:31.548+00', 'admin-token', NULL, 'req_0my1vm0zrf19512f46c2061', 'wallet.erase', 'erased_eefdd72a5fffbada5da37c986823c472', NULL, 'Ticket 4821', NULL, NULL, 0),
	(36, '2026-12-24 18:09:31.524+00', 'admin-token', NULL, 'req_0my1vm0ziff847bbfc2ffd9', 'wallet.adjust', 'erased_eefdd72a5fffbada5da37c986823c472', 'txn_9b30b98d79e3094399ff2xcqfezcqbp', NULL, '{"balance": 10}', '{"balance": 0, "credits": -10}', 0),
	(38, '2026-12-24 18:09:31.605+00', 'admin-token', NULL, 'req_0my1vm11sf6558c6f57fcdb', 'rate.set', NULL, 'blog.article.generate', NULL, '{"unit": "use", "label": "blog.article.generate", "credits": 1, "feature": "blog.article.generate"}', '{"unit": "use", "label": "blog.article.generate", "credits": 3, "feature": "blog.article.generate"}', 0),
	(39, '2026-12-24 18:09:31.64+00', 'admin-token', NULL, 'req_0my1vm12r705c4075827080', 'endpoint.disable', NULL, 'ep_0my1vluzd33c1503e64b46b', 'Ticket 4821', NULL, NULL, 0),
	(40, '2026-12-24 18:09:31.695+00', 'admin-token', NULL, 'req_0my1vm146fe66d1e6078522', 'wallet.adjust', 'eva', 'txn_e63b8282f85f3d8b45ec1xnkn5o2rku', 'Ticket 4821', '{"balance": 0}', '{"balance": 1, "credits": 1}', 1000000),
	(41, '2026-12-24 18:09:31.704+00', 'admin-token', NULL, 'req_0my1vm14ia206e9f8feaf17', 'wallet.adjust', 'eva', 'txn_e63b8282f85f3d8b45ec2xqbssswlh7', 'Ticket 4821', '{"balance": 1}', '{"balance": 0, "credits": -1}', 0);
INSERT INTO public.auto_topup_attempts (user_id, id, session_id, status, reason, decline_code, credits, refused_micros, payment_intent_id, amount_cents, started_at, charged_at, tries, next_try_at) VALUES
	('otto', 'try_0my1vlzf3f1fffb34374e3d', 'cs_test_a72a8dad2852', 'succeeded', NULL, NULL, 20, 0, 'pi_6d5854d45fcd', 2000, '2026-12-24 18:09:29.488+00', '2026-12-24 18:09:29.994+00', 1, NULL);
INSERT INTO public.auto_topup_terms (user_id, session_id, installation_id, customer_id, product, threshold_micros, amount_dollars, monthly_limit_dollars, is_taxed, statement, offered_at, agreed_at) VALUES
	('otto', 'cs_test_a72a8dad2852', '4e1034d4-267f-468d-9d77-11c10fcb2dd1', 'cus_d261c10abc6b', 'blog', 5000000, 20, 100, false, 'By saving this card, you agree that it is charged US$20 for 20 credits, without further notice, whenever your balance falls to 5 credits or below, or is too low for something that this purchase would pay for. It is charged at most US$100 in a calendar month (UTC). You can turn automatic top-up off at any time.', '2026-12-24 18:09:29.06+00', '2026-12-24 18:09:29.078+00'),
	('amy', 'cs_test_932dec9bc188', '4e1034d4-267f-468d-9d77-11c10fcb2dd1', 'cus_e5c0e86b76dd', 'blog', 5000000, 20, 100, false, 'By saving this card, you agree that it is charged US$20 for 20 credits, without further notice, whenever your balance falls to 5 credits or below, or is too low for something that this purchase would pay for. It is charged at most US$100 in a calendar month (UTC). You can turn automatic top-up off at any time.', '2026-12-24 18:09:30.072+00', NULL);
INSERT INTO public.auto_topups (user_id, session_id, pause_reason, payment_method_id, card_brand, card_last4, review_at, refused_micros) VALUES
	('otto', 'cs_test_a72a8dad2852', NULL, 'pm_e1002891868b', 'visa', '4242', NULL, 0);
INSERT INTO public.bulk_items (job_id, "position", user_id, charge_id, amount_micros, status, transaction_id, skip_reason) VALUES
	('job_0my1vlzyaee7c69d726d10b', 2, 'nobody', NULL, 5000000, 'skipped', NULL, 'no_wallet'),
	('job_0my1vlzyaee7c69d726d10b', 1, 'vic', NULL, 5000000, 'paid', 'txn_5a14c7c9642b3b16abdb4x15gx52traz', NULL),
	('job_0my1vm06s5d147b4757d913', 1, 'vic', NULL, 5000000, 'pending', NULL, NULL),
	('job_0my1vm06s5d147b4757d913', 2, 'nobody', NULL, 5000000, 'skipped', NULL, 'no_wallet'),
	('job_0my1vm09106cc3f11dddae1', 1, 'vic', 'txn_5a14c7c9642b3b16abdb5x16cau62p8n', 2000000, 'paid', 'txn_5a14c7c9642b3b16abdb6xg3xeaca28', NULL);
INSERT INTO public.bulk_jobs (id, key_digest, request_digest, terms, status, actor, actor_name, request_id, next_user_id, next_sequence, checked, items, wallets, planned, planned_micros, paid, paid_micros, skipped, resting_until, created_at, started_at, ended_at) VALUES
	('job_0my1vlzyaee7c69d726d10b', '484aab2f2cd0f77b3c30f91521ba9a76c8c501112a53e100154a098c274f03d3', 'df2f338aa299afb035dac66506c4554a80a9e8f2ee2dff6bf01aff56db34c9bb', '{"kind": "grant", "name": "sorry", "reason": "Ticket 4821", "amountMicros": 5000000, "createsWallets": false}', 'finished', 'admin-token', NULL, 'req_0my1vm00jeaa161233bb5be', NULL, NULL, 2, 2, 1, 1, 5000000, 1, 5000000, 1, '2026-12-24 18:09:30.455941+00', '2026-12-24 18:09:30.179+00', '2026-12-24 18:09:30.264+00', '2026-12-24 18:09:30.428+00'),
	('job_0my1vm06s5d147b4757d913', 'a6a2729cbf6bcadce577a31f7f76201d5ce63c57d6c53318000d67714bb354ef', 'cb8cc8df078175393db651a8a12d76a6f02aa5fe60d45cfab5245e8949639daf', '{"kind": "grant", "name": "thanks", "reason": "Ticket 4821", "amountMicros": 5000000, "createsWallets": false}', 'ready', 'admin-token', NULL, NULL, NULL, NULL, 2, 2, 1, 1, 5000000, 0, 0, 1, '2026-12-24 18:09:30.539488+00', '2026-12-24 18:09:30.484+00', NULL, NULL),
	('job_0my1vm09106cc3f11dddae1', '4398c204248242077ae0ed20a364349a7b0ee5e4cd424300faf700de0416dde8', '5a0a6c0c29ae11e0e7553c3cadd2ae95ae2c7e32707f0b2fd6f0b281c57947d3', '{"kind": "refund", "toMs": 1798135770561, "fromMs": 1798135710476, "reason": "Ticket 4821", "feature": "blog.broken"}', 'finished', 'admin-token', NULL, 'req_0my1vm0as581adccba92b97', NULL, NULL, 12, 1, 1, 1, 2000000, 1, 2000000, 0, '2026-12-24 18:09:31.510361+00', '2026-12-24 18:09:30.565+00', '2026-12-24 18:09:30.632+00', '2026-12-24 18:09:31.48+00');
INSERT INTO public.cap_totals (user_id, name, member, periods) VALUES
	('team', 'members', 'ann', '[[1798135708729,1798740508729,"1625000",true]]'),
	('team', 'members', 'bob', '[[1798135708729,1798740508729,"1625000",false]]');
INSERT INTO public.caps (user_id, name, owner, limit_micros, period, time_zone, starts_at, product, features, member) VALUES
	('team', 'members', 'blog', 3000000, 'week', 'UTC', '2026-12-24 18:08:28.729+00', 'blog', '["blog.*"]', '*'),
	('team', 'all', NULL, 50000000, 'week', 'UTC', '2026-12-24 18:08:28.729+00', NULL, NULL, '');
INSERT INTO public.debt_fills (user_id, sequence, shares) VALUES
	('mia', 8, '[[6, 1800727768912, 2000000]]');
INSERT INTO public.entries (sequence, amount_micros, balance_after_micros, created_at, related_sequence, user_id, type, feature, product, actor, request_id, idempotency_key, reason, stripe_session_id, shares, tag, unpaid_micros, count, usage, member, description, metadata, paid_micros, covered_micros) VALUES
	(1, 12500000, 12500000, '2026-12-21 17:35:33.829+00', NULL, 'zoë|1', 'grant', NULL, NULL, 'admin-token', 'req_0mxxk2smfea46919fa8886a', NULL, 'Opening balance', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 3000000, 3000000, '2026-12-21 17:35:33.829+00', NULL, 'ida', 'grant', NULL, NULL, 'admin-token', 'req_0mxxk2smfea46919fa8886a', NULL, 'Opening balance', NULL, '[[1, 1797960933731, 3000000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 100000000, 100000000, '2026-12-21 17:35:33.997+00', NULL, 'ada', 'adjustment', NULL, NULL, 'admin-token', 'req_0mxxk2st710157349da5b2a', 'funds', 'Ticket 4821', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, 20000000, 120000000, '2026-12-21 17:35:34.405+00', NULL, 'ada', 'grant', NULL, 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2t4b1bbcd668ed055e', 'lasting', 'A promotion', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, 20000000, 140000000, '2026-12-21 17:35:34.449+00', NULL, 'ada', 'grant', NULL, 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2t5v15b4f3710ff452', 'monthly', 'A promotion', NULL, '[[3, 1800466534433, 20000000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(4, 20000000, 160000000, '2026-12-21 17:35:34.484+00', NULL, 'ada', 'grant', NULL, 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2t76407953c352581e', 'brief', 'A promotion', NULL, '[[4, 1797874537477, 20000000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(5, -2500000, 157500000, '2026-12-21 17:35:34.512+00', NULL, 'ada', 'hold', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2t7w2664496db3b08d', 'expired', NULL, NULL, '[[4, 1797874537477, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(6, 2500000, 160000000, '2026-12-21 17:35:35.512+00', 5, 'ada', 'hold_release', 'blog.article.generate', 'blog', 'system', NULL, NULL, NULL, NULL, '[[4, 1797874537477, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(7, -20000000, 140000000, '2026-12-21 17:35:37.477+00', 4, 'ada', 'expiry', NULL, NULL, 'system', NULL, NULL, NULL, NULL, '[[4, 1797874537477, 20000000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(8, -2500000, 137500000, '2026-12-21 17:35:38.167+00', NULL, 'ada', 'deduct', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w1c80a960ab9e017e', 'charge', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(9, 500000, 138000000, '2026-12-21 17:35:38.215+00', 8, 'ada', 'refund', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w2tbc8d1835ab7d99', 'part', NULL, NULL, '[[3, 1800466534433, 500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(10, -2500000, 135500000, '2026-12-21 17:35:38.237+00', NULL, 'ada', 'deduct', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w3f3d8d94b78a740c', 'freed', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(11, 2500000, 138000000, '2026-12-21 17:35:38.251+00', 10, 'ada', 'refund', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w3s84cf18e67743dd', 'all', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -250, 12499750, '2026-12-21 17:35:38.271+00', NULL, 'zoë|1', 'deduct', 'mail.send', NULL, 'service:c135ba', 'req_0mxxk2w435a8e21c8b37021', 'ключ', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(12, -2500000, 135500000, '2026-12-21 17:35:38.325+00', NULL, 'ada', 'hold', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w5t42049610c018c0', 'captured', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(13, 2500000, 138000000, '2026-12-21 17:35:38.363+00', 12, 'ada', 'hold_release', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w6p82331306276bb1', 'capture', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(14, -1000000, 137000000, '2026-12-21 17:35:38.363+00', 12, 'ada', 'deduct', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w6p82331306276bb1', 'capture', NULL, NULL, '[[3, 1800466534433, 1000000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(15, -2500000, 134500000, '2026-12-21 17:35:38.428+00', NULL, 'ada', 'hold', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w8ie4f85f5c7763ae', 'released', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(16, 2500000, 137000000, '2026-12-21 17:35:38.458+00', 15, 'ada', 'hold_release', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2w9i8ac2073a7ad189', 'release', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(17, -2500000, 134500000, '2026-12-21 17:35:38.514+00', NULL, 'ada', 'hold', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2wb43d7981f3f22087', 'open', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(18, -2500000, 132000000, '2026-12-21 17:35:38.531+00', NULL, 'ada', 'hold', 'blog.article.generate', 'blog', 'key_0mxxk2scg67b38c9163523e', 'req_0mxxk2wbma4bb07e1df36d8', 'abandoned', NULL, NULL, '[[3, 1800466534433, 2500000]]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 30000000, 30000000, '2026-12-21 17:35:38.8+00', NULL, 'max', 'topup', NULL, 'blog', 'stripe', 'req_0mxxk2wgj804e8d9b88b8b9', NULL, NULL, 'cs_test_40e8e307d5ba', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -28000000, 2000000, '2026-12-21 17:35:38.838+00', NULL, 'max', 'deduct', 'blog.article.generate', NULL, 'service:c135ba', 'req_0mxxk2wjw38f637bdb3628f', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, -30000000, -28000000, '2026-12-21 17:35:38.901+00', NULL, 'max', 'topup_reversal', NULL, 'blog', 'stripe', 'req_0mxxk2wkrbb99f208332e0d', NULL, NULL, 'cs_test_40e8e307d5ba', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(4, 30000000, 2000000, '2026-12-21 17:35:39.002+00', NULL, 'max', 'topup_reinstatement', NULL, 'blog', 'stripe', 'req_0mxxk2wmn042e058bceb095', NULL, NULL, 'cs_test_40e8e307d5ba', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(5, -5000000, -3000000, '2026-12-21 17:35:39.044+00', NULL, 'max', 'topup_reversal', NULL, 'blog', 'stripe', 'req_0mxxk2wp6f36e558b419039', NULL, NULL, 'cs_test_40e8e307d5ba', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 1000000, 1000000, '2026-12-21 17:35:43.167+00', NULL, 'eve', 'adjustment', NULL, NULL, 'admin-token', 'req_0mxxk2zwbfc68e1627fe91f', 'fund_3cad15f0431f', 'Funds for a test', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(19, -3000000, 129000000, '2026-12-21 17:35:43.621+00', NULL, 'ada', 'deduct', 'blog.article.generate', NULL, 'service:c135ba', 'req_0my1vluvc4ba5b09d23da28', NULL, NULL, NULL, '[[3, 1800466534433, 3000000]]', 267886443319371, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL),
	(20, 2500000, 131500000, '2026-12-21 17:50:38.514+00', 17, 'ada', 'hold_release', 'blog.article.generate', 'blog', 'system', NULL, NULL, NULL, NULL, '[[3, 1800466534433, 2500000]]', 92419011633262, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(21, 2500000, 134000000, '2026-12-21 17:50:38.531+00', 18, 'ada', 'hold_release', 'blog.article.generate', 'blog', 'system', NULL, NULL, NULL, NULL, '[[3, 1800466534433, 2500000]]', 92419011633262, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(22, -3000000, 131000000, '2026-12-24 18:09:23.684+00', NULL, 'ada', 'deduct', 'blog.article.generate', NULL, 'service:c135ba', 'req_0my1vluxq258e003d97382a', NULL, NULL, NULL, '[[3, 1800466534433, 3000000]]', 92419011633262, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 3000000, 3000000, '2026-12-24 18:09:23.845+00', NULL, 'ivy', 'grant', NULL, NULL, 'admin-token', 'req_0my1vlv1pcaae03ac429788', NULL, 'Opening balance', NULL, '[[1, 1798222163820, 3000000]]', 117624156170230, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 12500000, 12500000, '2026-12-24 18:09:23.888+00', NULL, 'zoë|2', 'grant', NULL, NULL, 'admin-token', 'req_0my1vlv3a3ada7196038fe7', NULL, 'Opening balance', NULL, NULL, 63674780661060, NULL, NULL, NULL, NULL, NULL, NULL, 12500000, NULL),
	(1, 100000000, 100000000, '2026-12-24 18:09:23.903+00', NULL, 'amy', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vlv3vb0ff8801499ce3', 'funds', 'Ticket 4821', NULL, NULL, 128068654881847, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, 20000000, 120000000, '2026-12-24 18:09:23.939+00', NULL, 'amy', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlv4wa638fb49638b80', 'lasting', 'A promotion', NULL, NULL, 158788198785547, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, 20000000, 140000000, '2026-12-24 18:09:23.979+00', NULL, 'amy', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlv61ae20e2c0ef487d', 'monthly', 'A promotion', NULL, '[[3, 1800727763974, 20000000]]', 220168412524939, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(4, 20000000, 160000000, '2026-12-24 18:09:24.013+00', NULL, 'amy', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlv6z201742ec04567d', 'brief', 'A promotion', NULL, '[[4, 1798135767004, 20000000]]', 104749094828654, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(5, -2500000, 157500000, '2026-12-24 18:09:24.027+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlv7c3e9ce1f26cd234', 'expired', NULL, NULL, '[[4, 1798135767004, 2500000]]', 126197048185914, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(6, 2500000, 160000000, '2026-12-24 18:09:25.027+00', 5, 'amy', 'hold_release', 'blog.article.generate', 'blog', 'system', NULL, NULL, NULL, NULL, '[[4, 1798135767004, 2500000]]', 201702224803306, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(7, -20000000, 140000000, '2026-12-24 18:09:27.004+00', 4, 'amy', 'expiry', NULL, NULL, 'system', NULL, NULL, NULL, NULL, '[[4, 1798135767004, 20000000]]', 201702224803306, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -3000000, 0, '2026-12-22 17:35:33.731+00', 1, 'ida', 'expiry', NULL, NULL, 'system', NULL, NULL, NULL, NULL, '[[1, 1797960933731, 3000000]]', 201702224803306, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(8, -2500000, 137500000, '2026-12-24 18:09:28.44+00', NULL, 'amy', 'deduct', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyly21d1bb3e057ed7', 'charge', NULL, NULL, '[[3, 1800727763974, 2500000]]', 219516804765010, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(9, 500000, 138000000, '2026-12-24 18:09:28.451+00', 8, 'amy', 'refund', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlym8d37b9d699f25e6', 'part', NULL, NULL, '[[3, 1800727763974, 500000]]', 93371692717653, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(10, -2500000, 135500000, '2026-12-24 18:09:28.467+00', NULL, 'amy', 'deduct', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlymp44d94b650c09d1', 'freed', NULL, NULL, '[[3, 1800727763974, 2500000]]', 93070725425788, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(11, 2500000, 138000000, '2026-12-24 18:09:28.474+00', 10, 'amy', 'refund', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlymwe15cd62174c180', 'all', NULL, NULL, '[[3, 1800727763974, 2500000]]', 31599073952867, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -250, 12499750, '2026-12-24 18:09:28.482+00', NULL, 'zoë|2', 'deduct', 'mail.send', NULL, 'service:c135ba', 'req_0my1vlyn4b7ae00e548000e', 'ключ', NULL, NULL, NULL, 24333487998398, NULL, 0.001, NULL, NULL, NULL, NULL, -250, NULL),
	(12, -2500000, 135500000, '2026-12-24 18:09:28.53+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyogaa867dcb500f00', 'captured', NULL, NULL, '[[3, 1800727763974, 2500000]]', 11593096996318, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(13, 2500000, 138000000, '2026-12-24 18:09:28.543+00', 12, 'amy', 'hold_release', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyos4ecc39bffb7bed', 'capture', NULL, NULL, '[[3, 1800727763974, 2500000]]', 49916929032810, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(14, -1000000, 137000000, '2026-12-24 18:09:28.543+00', 12, 'amy', 'deduct', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyos4ecc39bffb7bed', 'capture', NULL, NULL, '[[3, 1800727763974, 1000000]]', 49916929032810, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL),
	(15, -2500000, 134500000, '2026-12-24 18:09:28.558+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyp905ca2d450c3b00', 'released', NULL, NULL, '[[3, 1800727763974, 2500000]]', 262266790220466, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(16, 2500000, 137000000, '2026-12-24 18:09:28.565+00', 15, 'amy', 'hold_release', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlypfa0f25d12c5fa87', 'release', NULL, NULL, '[[3, 1800727763974, 2500000]]', 136672110134540, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(17, -2500000, 134500000, '2026-12-24 18:09:28.577+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlypr98f7d391d57425', 'stuck', NULL, NULL, '[[3, 1800727763974, 2500000]]', 245316841413254, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(18, 2500000, 137000000, '2026-12-24 18:09:28.585+00', 17, 'amy', 'hold_release', 'blog.article.generate', 'blog', 'admin-token', 'req_0my1vlypy3df2c9517c9a18', NULL, 'Ticket 4821', NULL, '[[3, 1800727763974, 2500000]]', 90547683585831, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(19, -2500000, 134500000, '2026-12-24 18:09:28.609+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyqn2756b86eed5a74', 'open', NULL, NULL, '[[3, 1800727763974, 2500000]]', 140993248534807, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(20, -1500000, 133000000, '2026-12-24 18:09:28.617+00', 19, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyqv44aaacac2d6694', 'more', NULL, NULL, '[[3, 1800727763974, 1500000]]', 213482340833037, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(21, -2500000, 130500000, '2026-12-24 18:09:28.633+00', NULL, 'amy', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyrb1d98b0b3af700d', 'abandoned', NULL, NULL, '[[3, 1800727763974, 2500000]]', 128830694256655, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 20000000, 20000000, '2026-12-24 18:09:28.693+00', NULL, 'team', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlysx035f5696ed8ace', NULL, 'Allowance plan', NULL, '[[1, 1800727768688, 20000000]]', 131683604265414, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, 2000000, 22000000, '2026-12-24 18:09:28.715+00', NULL, 'team', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlytl552aa0208f4eb4', NULL, 'Allowance trial', NULL, '[[2, 1798740508711, 2000000]]', 203889009524273, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, -1625000, 20375000, '2026-12-24 18:09:28.795+00', NULL, 'team', 'deduct', 'blog.model', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyvt43d4683a36599b', 'call', NULL, NULL, '[[2, 1798740508711, 1625000]]', 26131405744512, NULL, 1, '{"input": "250000", "output": "100000"}', 'ann', 'A summary', '{"article": "17"}', NULL, NULL),
	(4, -1625000, 18750000, '2026-12-24 18:09:28.814+00', NULL, 'team', 'hold', 'blog.model', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlywc0a0b4ec7b9c886', 'open', NULL, NULL, '[[2, 1798740508711, 375000], [1, 1800727768688, 1250000]]', 179130433548962, NULL, 1, '{"input": "250000", "output": "100000"}', 'bob', NULL, NULL, NULL, NULL),
	(1, 30000000, 30000000, '2026-12-24 18:09:28.859+00', NULL, 'mia', 'topup', NULL, 'blog', 'stripe', 'req_0my1vlyxa990d4e743ed618', NULL, NULL, 'cs_test_4692b7026459', NULL, 123610571005024, NULL, NULL, NULL, NULL, NULL, NULL, 30000000, NULL),
	(2, -2500000, 27500000, '2026-12-24 18:09:28.874+00', NULL, 'mia', 'hold', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyy03679b1401777a6', 'hold', NULL, NULL, NULL, 122049566045275, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, 2500000, 30000000, '2026-12-24 18:09:28.882+00', 2, 'mia', 'hold_release', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyy76ac0fdada8e22a', 'partial', NULL, NULL, NULL, 255099149898870, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(4, -30000000, 0, '2026-12-24 18:09:28.882+00', 2, 'mia', 'deduct', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyy76ac0fdada8e22a', 'partial', NULL, NULL, NULL, 255099149898870, 2000000, 32, NULL, NULL, NULL, NULL, -30000000, NULL),
	(5, -30000000, -30000000, '2026-12-24 18:09:28.907+00', NULL, 'mia', 'topup_reversal', NULL, 'blog', 'stripe', 'req_0my1vlyygb69f6b4175c9ed', NULL, NULL, 'cs_test_4692b7026459', NULL, 197493606047086, NULL, NULL, NULL, NULL, NULL, NULL, -30000000, NULL),
	(6, 2000000, -28000000, '2026-12-24 18:09:28.915+00', NULL, 'mia', 'grant', NULL, 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlyz5922b7aac3bb73f', 'filling', 'Fills debt', NULL, '[[6, 1800727768912, 2000000]]', 241147167763065, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 2000000),
	(7, 30000000, 2000000, '2026-12-24 18:09:28.942+00', NULL, 'mia', 'topup_reinstatement', NULL, 'blog', 'stripe', 'req_0my1vlyze24d37199fce370', NULL, NULL, 'cs_test_4692b7026459', '[[6, 1800727768912, 2000000]]', 78639887940687, NULL, NULL, NULL, NULL, NULL, NULL, 30000000, -2000000),
	(8, -5500000, -3500000, '2026-12-24 18:09:28.974+00', NULL, 'mia', 'topup_reversal', NULL, 'blog', 'stripe', 'req_0my1vlz0888b0b6f60f9572', NULL, NULL, 'cs_test_4692b7026459', NULL, 91163561068598, NULL, NULL, NULL, NULL, NULL, NULL, -5500000, 2000000),
	(1, 20000000, 20000000, '2026-12-24 18:09:30.022+00', NULL, 'otto', 'topup', NULL, 'blog', 'stripe', NULL, NULL, NULL, 'pi_6d5854d45fcd', NULL, 270049695928681, NULL, NULL, NULL, NULL, NULL, NULL, 20000000, NULL),
	(1, 500000000, 500000000, '2026-12-24 18:09:30.134+00', NULL, 'vic', 'grant', NULL, NULL, 'admin-token', 'req_0my1vlzwz310c8fb291bf7a', 'mistake', 'Ticket 4821', NULL, '[[1, 1800727770130, 500000000]]', 62960453328865, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -1000000, 499000000, '2026-12-24 18:09:30.148+00', NULL, 'vic', 'deduct', 'blog.article.generate', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vlzxe21ced78bacf5e2', 'spent', NULL, NULL, '[[1, 1800727770130, 1000000]]', 265869018648217, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL),
	(3, -499000000, 0, '2026-12-24 18:09:30.155+00', 1, 'vic', 'expiry', NULL, NULL, 'admin-token', 'req_0my1vlzxk5924e91509eeb0', NULL, 'Ticket 4821', NULL, '[[1, 1800727770130, 499000000]]', 247202146287026, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(4, 5000000, 5000000, '2026-12-24 18:09:30.423+00', NULL, 'vic', 'grant', NULL, NULL, 'admin-token', 'req_0my1vm00jeaa161233bb5be', 'bulk:sorry', 'Ticket 4821', NULL, NULL, 116991473726843, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(5, -2000000, 3000000, '2026-12-24 18:09:30.478+00', NULL, 'vic', 'deduct', 'blog.broken', 'blog', 'key_0my1vluylb03df1dfc34858', 'req_0my1vm06lb5bf4205304771', 'broken', NULL, NULL, NULL, 119450578094663, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL),
	(6, 2000000, 5000000, '2026-12-24 18:09:31.473+00', 5, 'vic', 'refund', 'blog.broken', 'blog', 'admin-token', 'req_0my1vm0as581adccba92b97', 'job_0my1vm09106cc3f11dddae1:1', 'Ticket 4821', NULL, NULL, 45445548724208, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 1000000, 1000000, '2026-12-24 18:09:31.689+00', NULL, 'erased_a718d16b23166dfeeed6fee9eccefc5b', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vm146fe66d1e6078522', NULL, NULL, NULL, NULL, 66503219917854, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, -1000000, 0, '2026-12-24 18:09:31.701+00', NULL, 'erased_a718d16b23166dfeeed6fee9eccefc5b', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vm14ia206e9f8feaf17', NULL, NULL, NULL, NULL, 74273554907323, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 1000000, 1000000, '2026-12-24 18:09:33.437+00', NULL, 'una', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vm2gqc45d5ec614d6b7', 'by 1', 'Ticket 4821', NULL, NULL, 196029801472170, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, 10000000, 10000000, '2026-12-24 18:09:31.511+00', NULL, 'erased_eefdd72a5fffbada5da37c986823c472', 'topup', NULL, 'blog', 'stripe', 'req_0my1vm0z1011c28c00c6c3f', NULL, NULL, 'cs_test_baf9f7e457b0', NULL, 100770937089597, NULL, NULL, NULL, NULL, NULL, NULL, 10000000, NULL),
	(2, -10000000, 0, '2026-12-24 18:09:31.52+00', NULL, 'erased_eefdd72a5fffbada5da37c986823c472', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vm0ziff847bbfc2ffd9', NULL, NULL, NULL, NULL, 35924344798021, NULL, NULL, NULL, NULL, NULL, NULL, -10000000, NULL),
	(2, -1000000, 0, '2026-12-24 18:09:33.447+00', NULL, 'una', 'adjustment', NULL, NULL, 'admin-token', 'req_0my1vm2h1de28744a0b7754', 'by -1', 'Ticket 4821', NULL, NULL, 82052566502386, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.erased_buyers (digest, alias, erased_at) VALUES
	('29795835a75a9f7d7473abd9003f5834ea72afc06451a92605284985e2f89924', 'erased_eefdd72a5fffbada5da37c986823c472', '2026-12-24 18:09:31.534696+00'),
	('89447f036691ef3f012a60092525ce812e3f219b088126133877a38ec7223e62', 'erased_a718d16b23166dfeeed6fee9eccefc5b', '2026-12-24 18:09:32.101465+00');
INSERT INTO public.erasures (user_id, alias, attended_at) VALUES
	('eva', 'erased_a718d16b23166dfeeed6fee9eccefc5b', '2026-12-24 18:09:32.143968+00');
INSERT INTO public.event_deliveries (endpoint_id, "position", status, queued_at, next_attempt_at, attempts, attempts_before_replay, attempted_at, response_status, error) VALUES
	('ep_0my1vluzd33c1503e64b46b', 3, 'delivered', '2026-12-24 18:09:23.94+00', NULL, 1, 0, '2026-12-24 18:09:23.974+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 4, 'delivered', '2026-12-24 18:09:28.501+00', NULL, 1, 0, '2026-12-24 18:09:28.513+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 5, 'delivered', '2026-12-24 18:09:28.501+00', NULL, 1, 0, '2026-12-24 18:09:28.513+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 6, 'delivered', '2026-12-24 18:09:28.501+00', NULL, 1, 0, '2026-12-24 18:09:28.513+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 7, 'delivered', '2026-12-24 18:09:28.501+00', NULL, 1, 0, '2026-12-24 18:09:28.513+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 8, 'delivered', '2026-12-24 18:09:28.501+00', NULL, 1, 0, '2026-12-24 18:09:28.539+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 9, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 10, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 11, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 12, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 13, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 14, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 15, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 16, 'delivered', '2026-12-24 18:09:29.024+00', NULL, 1, 0, '2026-12-24 18:09:29.031+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 17, 'delivered', '2026-12-24 18:09:30.034+00', NULL, 1, 0, '2026-12-24 18:09:30.038+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 18, 'delivered', '2026-12-24 18:09:30.541+00', NULL, 1, 0, '2026-12-24 18:09:30.545+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 19, 'delivered', '2026-12-24 18:09:30.542+00', NULL, 1, 0, '2026-12-24 18:09:30.545+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 20, 'delivered', '2026-12-24 18:09:31.551+00', NULL, 1, 0, '2026-12-24 18:09:31.554+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 21, 'delivered', '2026-12-24 18:09:31.551+00', NULL, 1, 0, '2026-12-24 18:09:31.554+00', 204, NULL),
	('ep_0my1vluzd33c1503e64b46b', 22, 'pending', '2026-12-24 18:09:32.058+00', '2026-12-24 18:09:32.058+00', 0, 0, NULL, NULL, NULL);
INSERT INTO public.event_endpoints (id, url, types, secrets, status, disabled_reason, failing_since, resting_until, created_at) VALUES
	('ep_0my1vluzd33c1503e64b46b', 'http://127.0.0.1:36313/events', NULL, '[{"secret": "whsec_c2FtcGxl"}, {"secret": "whsec_c2FtcGxl", "untilMs": 1798222163771}]', 'disabled', 'staff', NULL, NULL, '2026-12-24 18:09:23.75+00');
INSERT INTO public.event_outbox (user_id, sequence, id, type, created_at, data) VALUES
	('una', 1, 'evt_0my1vm2h47dfd5acc47eab1', 'balance.depleted', '2026-12-24 18:09:33.447+00', '{"user_id":"una","balance":0,"sequence":1,"held":0,"threshold":null}');
INSERT INTO public.events ("position", mark, stored_at, id, type, user_id, created_at, data) VALUES
	(0, 1865478694, '2026-12-21 17:35:43.621+00', NULL, NULL, NULL, NULL, NULL),
	(1, 175397458, '2026-12-24 18:09:23.744+00', 'evt_0my1vluy2430a7f22af82f6', 'hold.expired', 'ada', '2026-12-21 17:50:38.514+00', '{"user_id":"ada","balance":131.5,"sequence":1,"hold_id":"hold_f7d1588a7b631ef7737917","feature":"blog.article.generate","credits":2.5}'),
	(2, 736365897, '2026-12-24 18:09:23.744+00', 'evt_0my1vluy2a4cf5b87f6296a', 'hold.expired', 'ada', '2026-12-21 17:50:38.531+00', '{"user_id":"ada","balance":134,"sequence":2,"hold_id":"hold_f7d1588a7b631ef7737918","feature":"blog.article.generate","credits":2.5}'),
	(3, 387875076, '2026-12-24 18:09:23.94+00', 'evt_0my1vlv4k5a1c98d3ad5c7f', 'wallet.suspended', 'ivy', '2026-12-24 18:09:23.923+00', '{"user_id":"ivy","balance":3,"sequence":1}'),
	(4, 1091479680, '2026-12-24 18:09:28.501+00', 'evt_0my1vlyl37e52ca17f68424', 'hold.expired', 'amy', '2026-12-24 18:09:25.027+00', '{"user_id":"amy","balance":160,"sequence":1,"hold_id":"hold_2159e49f2a951ae3ccbc5x18qe4g6fju","feature":"blog.article.generate","credits":2.5}'),
	(5, 19103794, '2026-12-24 18:09:28.501+00', 'evt_0my1vlyl3907e0a771156da', 'grant.expired', 'amy', '2026-12-24 18:09:27.004+00', '{"user_id":"amy","balance":140,"sequence":2,"credits":20,"expires_at":"2026-12-24T18:09:27.004Z"}'),
	(6, 2073853715, '2026-12-24 18:09:28.501+00', 'evt_0my1vlyl3fbee224630a01c', 'grant.expired', 'ida', '2026-12-22 17:35:33.731+00', '{"user_id":"ida","balance":0,"sequence":1,"credits":3,"expires_at":"2026-12-22T17:35:33.731Z"}'),
	(7, 1077329687, '2026-12-24 18:09:28.501+00', 'evt_0my1vlyl35e0ca0f2130d32', 'balance.depleted', 'ida', '2026-12-22 17:35:33.731+00', '{"user_id":"ida","balance":0,"sequence":2,"held":0,"threshold":null}'),
	(8, 1430175971, '2026-12-24 18:09:28.501+00', 'evt_0my1vlyl7a8e7195267b5e9', 'grant.expiring', 'ivy', '2026-12-24 18:09:28.4+00', '{"user_id":"ivy","balance":3,"sequence":2,"credits":3,"expires_at":"2026-12-25T18:09:23.820Z"}'),
	(9, 2129203401, '2026-12-24 18:09:29.024+00', 'evt_0my1vlyxo1e54d154d51f20', 'topup.succeeded', 'mia', '2026-12-24 18:09:28.859+00', '{"user_id":"mia","balance":30,"sequence":1,"credits":30,"transaction_id":"txn_b4908ecb062e9beac7b81x17tdwug21s","stripe_session_id":"cs_test_4692b7026459","product":"blog"}'),
	(10, 1201481637, '2026-12-24 18:09:29.024+00', 'evt_0my1vlyyb7c7a27a9545bb2', 'balance.depleted', 'mia', '2026-12-24 18:09:28.882+00', '{"user_id":"mia","balance":0,"sequence":2,"held":0,"threshold":null}'),
	(11, 202581973, '2026-12-24 18:09:29.024+00', 'evt_0my1vlyyzf9c757d6ecbfa2', 'topup.reversed', 'mia', '2026-12-24 18:09:28.907+00', '{"user_id":"mia","balance":-30,"sequence":3,"credits":-30,"transaction_id":"txn_b4908ecb062e9beac7b85x1y07b5wmzy","stripe_session_id":"cs_test_4692b7026459","product":"blog"}'),
	(12, 1962555696, '2026-12-24 18:09:29.024+00', 'evt_0my1vlz02799c3a39b1d19c', 'topup.reinstated', 'mia', '2026-12-24 18:09:28.942+00', '{"user_id":"mia","balance":2,"sequence":4,"credits":30,"transaction_id":"txn_b4908ecb062e9beac7b87xrvinyuw5r","stripe_session_id":"cs_test_4692b7026459","product":"blog"}'),
	(13, 1043263797, '2026-12-24 18:09:29.024+00', 'evt_0my1vlz028637da803f2511', 'balance.recovered', 'mia', '2026-12-24 18:09:28.942+00', '{"user_id":"mia","balance":2,"sequence":5,"held":0,"threshold":null}'),
	(14, 601163836, '2026-12-24 18:09:29.024+00', 'evt_0my1vlz0wc0df92718ca0db', 'topup.reversed', 'mia', '2026-12-24 18:09:28.974+00', '{"user_id":"mia","balance":-3.5,"sequence":6,"credits":-5.5,"transaction_id":"txn_b4908ecb062e9beac7b88xwbbymhiye","stripe_session_id":"cs_test_4692b7026459","product":"blog"}'),
	(15, 1035756239, '2026-12-24 18:09:29.024+00', 'evt_0my1vlz0wed7fde7f342d7c', 'balance.depleted', 'mia', '2026-12-24 18:09:28.974+00', '{"user_id":"mia","balance":-3.5,"sequence":7,"held":0,"threshold":null}'),
	(16, 1697279643, '2026-12-24 18:09:29.024+00', 'evt_0my1vlyw8a4596bb94ce4a3', 'cap.reached', 'team', '2026-12-24 18:09:28.807+00', '{"user_id":"team","balance":20.375,"sequence":1,"name":"members","remaining":1.375,"resets_at":"2026-12-31T18:08:28.729Z","member":"ann"}'),
	(17, 1161077181, '2026-12-24 18:09:30.034+00', 'evt_0my1vlztye3c4465ae16a5c', 'topup.succeeded', 'otto', '2026-12-24 18:09:30.022+00', '{"user_id":"otto","balance":20,"sequence":1,"credits":20,"transaction_id":"txn_18a8cc1739de61072cd21x2nq348h9bd","stripe_session_id":"pi_6d5854d45fcd","product":"blog"}'),
	(18, 1479164338, '2026-12-24 18:09:30.541+00', 'evt_0my1vlzxq9a4a178c7355cd', 'balance.depleted', 'vic', '2026-12-24 18:09:30.155+00', '{"user_id":"vic","balance":0,"sequence":1,"held":0,"threshold":null}'),
	(19, 859908802, '2026-12-24 18:09:30.542+00', 'evt_0my1vm054fb15a7e0c0a183', 'balance.recovered', 'vic', '2026-12-24 18:09:30.423+00', '{"user_id":"vic","balance":5,"sequence":2,"held":0,"threshold":null}'),
	(20, 890432880, '2026-12-24 18:09:31.551+00', 'evt_0my1vm0zc05bd060a0a1c45', 'topup.succeeded', 'erased_eefdd72a5fffbada5da37c986823c472', '2026-12-24 18:09:31.511+00', '{ "user_id" : "erased_eefdd72a5fffbada5da37c986823c472", "balance" : 10, "sequence" : 1, "credits" : 10, "transaction_id" : "txn_9b30b98d79e3094399ff1xzpxj244l9", "stripe_session_id" : "cs_test_baf9f7e457b0", "product" : "blog" }'),
	(21, 914469872, '2026-12-24 18:09:31.551+00', 'evt_0my1vm0zk56a900582d7096', 'balance.depleted', 'erased_eefdd72a5fffbada5da37c986823c472', '2026-12-24 18:09:31.52+00', '{ "user_id" : "erased_eefdd72a5fffbada5da37c986823c472", "balance" : 0, "sequence" : 2, "held" : 0, "threshold" : null }'),
	(22, 1684315108, '2026-12-24 18:09:32.058+00', 'evt_0my1vm14lb879dcd98806a9', 'balance.depleted', 'eva', '2026-12-24 18:09:31.701+00', '{"user_id":"eva","balance":0,"sequence":1,"held":0,"threshold":null}');
INSERT INTO public.expiry_notices (user_id, sequence, expires_at) VALUES
	('amy', 3, '2027-01-23 18:09:23.974+00'),
	('mia', 6, '2027-01-23 18:09:28.912+00'),
	('vic', 1, '2027-01-23 18:09:30.13+00');
INSERT INTO public.finance_migration (migrated_at) VALUES
	('2026-12-21 17:35:43.621+00');
INSERT INTO public.folded_movements (quarter, movement, amount_micros, paid_micros) VALUES
	('2026-12-21 17:30:00+00', 'spent', -3000000, 0),
	('2026-12-24 18:00:00+00', 'added', 795500000, 102500000),
	('2026-12-24 18:00:00+00', 'refunded', 5000000, 0),
	('2026-12-24 18:00:00+00', 'spent', -43625250, -28000250),
	('2026-12-24 18:00:00+00', 'expired', -20000000, 0),
	('1970-01-01 00:00:00+00', 'opening', 150499750, -3000000),
	('2026-12-24 18:00:00+00', 'reversed', -545500000, -45500000),
	('2026-12-22 17:30:00+00', 'expired', -3000000, 0);
INSERT INTO public.folded_totals (day, type, product, feature, amount_micros, entry_count) VALUES
	('2026-12-21', 'grant', '', '', 15500000, 2),
	('2026-12-21', 'adjustment', '', '', 100000000, 1),
	('2026-12-21', 'grant', 'blog', '', 60000000, 3),
	('2026-12-21', 'refund', 'blog', 'blog.article.generate', 3000000, 2),
	('2026-12-21', 'hold', 'blog', 'blog.article.generate', -12500000, 5),
	('2026-12-21', 'expiry', '', '', -20000000, 1),
	('2026-12-21', 'topup_reversal', 'blog', '', -35000000, 2),
	('2026-12-21', 'topup', 'blog', '', 30000000, 1),
	('2026-12-21', 'deduct', '', 'mail.send', -250, 1),
	('2026-12-21', 'deduct', 'blog', 'blog.article.generate', -6000000, 3),
	('2026-12-21', 'topup_reinstatement', 'blog', '', 30000000, 1),
	('2026-12-24', 'deduct', '', 'blog.article.generate', -3000000, 1),
	('2026-12-21', 'deduct', '', 'blog.article.generate', -31000000, 2),
	('2026-12-21', 'hold_release', 'blog', 'blog.article.generate', 12500000, 5),
	('2026-12-22', 'expiry', '', '', -3000000, 1),
	('2026-12-24', 'refund', 'blog', 'blog.article.generate', 3000000, 2),
	('2026-12-24', 'deduct', 'blog', 'blog.model', -1625000, 1),
	('2026-12-24', 'grant', 'blog', '', 84000000, 6),
	('2026-12-24', 'deduct', 'blog', 'blog.article.generate', -37000000, 5),
	('2026-12-24', 'adjustment', '', '', 90000000, 4),
	('2026-12-24', 'refund', 'blog', 'blog.broken', 2000000, 1),
	('2026-12-24', 'deduct', 'blog', 'blog.broken', -2000000, 1),
	('2026-12-24', 'deduct', '', 'mail.send', -250, 1),
	('2026-12-24', 'expiry', '', '', -519000000, 2),
	('2026-12-24', 'topup', 'blog', '', 60000000, 3),
	('2026-12-24', 'grant', '', '', 520500000, 4),
	('2026-12-24', 'hold', 'blog', 'blog.article.generate', -19000000, 8),
	('2026-12-24', 'topup_reversal', 'blog', '', -35500000, 2),
	('2026-12-24', 'hold', 'blog', 'blog.model', -1625000, 1),
	('2026-12-24', 'topup_reinstatement', 'blog', '', 30000000, 1),
	('2026-12-24', 'hold_release', 'blog', 'blog.article.generate', 12500000, 5);
INSERT INTO public.folded_usage (quarter, type, product, feature, amount_micros, entry_count) VALUES
	('2026-12-24 18:00:00+00', 'deduct', '', 'blog.article.generate', -3000000, 1),
	('2026-12-21 17:30:00+00', 'deduct', '', 'blog.article.generate', -3000000, 1),
	('2026-12-24 18:00:00+00', 'refund', 'blog', 'blog.article.generate', 3000000, 2),
	('2026-12-24 18:00:00+00', 'deduct', 'blog', 'blog.model', -1625000, 1),
	('2026-12-24 18:00:00+00', 'deduct', '', 'mail.send', -250, 1),
	('2026-12-24 18:00:00+00', 'refund', 'blog', 'blog.broken', 2000000, 1),
	('2026-12-24 18:00:00+00', 'deduct', 'blog', 'blog.broken', -2000000, 1),
	('2026-12-24 18:00:00+00', 'deduct', 'blog', 'blog.article.generate', -37000000, 5);
INSERT INTO public.grants (user_id, sequence, remaining_micros, expires_at) VALUES
	('ada', 3, 11000000, '2027-01-20 17:35:34.433+00'),
	('ivy', 1, 3000000, '2026-12-25 18:09:23.82+00'),
	('amy', 3, 10500000, '2027-01-23 18:09:23.974+00'),
	('team', 1, 18750000, '2027-01-23 18:09:28.688+00');
INSERT INTO public.holds (user_id, sequence, status, feature, product, count, rate_micros, held_micros, shares, expires_at, captured_count, settled_sequence, settled_micros, settled_balance_micros, usage, price) VALUES
	('ada', 5, 'expired', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[4, 1797874537477, 2500000]]', '2026-12-21 17:35:35.512+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('ada', 12, 'captured', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800466534433, 2500000]]', '2026-12-21 17:50:38.325+00', 1, 14, -1000000, 137000000, NULL, NULL),
	('ada', 15, 'released', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800466534433, 2500000]]', '2026-12-21 17:50:38.428+00', NULL, 16, 2500000, 137000000, NULL, NULL),
	('ada', 17, 'expired', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800466534433, 2500000]]', '2026-12-21 17:50:38.514+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('ada', 18, 'expired', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800466534433, 2500000]]', '2026-12-21 17:50:38.531+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('amy', 5, 'expired', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[4, 1798135767004, 2500000]]', '2026-12-24 18:09:25.027+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('amy', 12, 'captured', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800727763974, 2500000]]', '2026-12-24 18:24:28.53+00', 1, 14, -1000000, 137000000, NULL, NULL),
	('amy', 15, 'released', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800727763974, 2500000]]', '2026-12-24 18:24:28.558+00', NULL, 16, 2500000, 137000000, NULL, NULL),
	('amy', 17, 'released', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800727763974, 2500000]]', '2026-12-24 18:24:28.577+00', NULL, 18, 2500000, 137000000, NULL, NULL),
	('amy', 19, 'open', 'blog.article.generate', 'blog', 4, 1000000, 4000000, '[[3, 1800727763974, 4000000]]', '2026-12-24 19:09:28.617+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('amy', 21, 'open', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, '[[3, 1800727763974, 2500000]]', '2026-12-24 18:24:28.633+00', NULL, NULL, NULL, NULL, NULL, NULL),
	('team', 4, 'open', 'blog.model', 'blog', 1, 0, 1625000, '[[2, 1798740508711, 375000], [1, 1800727768688, 1250000]]', '2026-12-24 19:09:28.814+00', NULL, NULL, NULL, NULL, '{"input": "250000", "output": "100000"}', '{"parts": {"input": "1250000", "output": "10000000"}, "tiers": [{"of": ["input"], "above": 200000, "parts": {"input": "2500000", "output": "10000000"}}], "unitPicos": "0"}'),
	('mia', 2, 'captured', 'blog.article.generate', 'blog', 2.5, 1000000, 2500000, NULL, '2026-12-24 18:24:28.874+00', 32, 4, -30000000, 0, NULL, NULL);
INSERT INTO public.idempotency_keys (sequence, amount_micros, balance_after_micros, key_digest, request_digest, user_id, memo) VALUES
	(1, 12500000, 12500000, 'bbb01d15-f997-31cf-7603-ef9004d68716', 'ce2d0050-11c4-7948-0c2c-8a3f63fafc15', 'zoë|1', NULL),
	(1, 3000000, 3000000, 'bbb01d15-f997-31cf-7603-ef9004d68716', '327c7047-0ea5-cfb4-6292-a9bdda22e636', 'ida', NULL),
	(1, 100000000, 100000000, '7a506f99-451d-badd-7d6e-a34e75b4d642', '7b696b1e-4127-b861-846a-11cac14bfdda', 'ada', NULL),
	(2, 20000000, 120000000, '2b2dfecc-9faf-cd3a-f2f1-33a6f9b71344', '8855525c-7ee3-96e1-894c-2da56714c2ac', 'ada', NULL),
	(3, 20000000, 140000000, 'b4e33123-61d4-333e-8752-3a1e7e44b240', '1e66ba1b-2aae-cde1-03e2-789561216d2f', 'ada', NULL),
	(4, 20000000, 160000000, '8731d723-78cf-de73-67ef-ea0ea0e24060', 'adb0bd66-873d-4be8-6b63-5d9c0c071d44', 'ada', NULL),
	(5, -2500000, 157500000, 'ea167f0c-7789-4ea3-f439-64d3d3a4ea15', '319d9d29-4a0a-da4b-273b-410cf3b60dd2', 'ada', NULL),
	(8, -2500000, 137500000, '09aed912-3fca-5446-348b-f6416cf98f27', '35e02682-b4af-dbfe-5f4a-324466f7a398', 'ada', NULL),
	(9, 500000, 138000000, '72ac0016-bfcd-739f-86f7-7d3341394640', 'c736d517-125b-b378-1843-66eecc04671e', 'ada', NULL),
	(10, -2500000, 135500000, '942ff53d-49d4-8ab8-1682-e11fd2b79242', '35e02682-b4af-dbfe-5f4a-324466f7a398', 'ada', NULL),
	(11, 2500000, 138000000, '680f98f9-6c0f-ad92-6aef-91772c5fa9c9', '2d53c278-c9d1-e9eb-5f35-ffe61271f3ad', 'ada', NULL),
	(2, -250, 12499750, '3ae148a8-0675-a810-249a-37e4f497ed28', 'a8ee4092-e0f3-95ca-dff5-c671aa8f837f', 'zoë|1', NULL),
	(12, -2500000, 135500000, 'e4b9635a-87f4-21b4-12ed-96e614587689', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'ada', NULL),
	(14, -1000000, 137000000, 'c0db62da-0e4d-04cc-ac6d-f435e71d6c2c', '1ed6341d-3b75-9539-981f-a9a2765e2a67', 'ada', NULL),
	(15, -2500000, 134500000, 'f9bee97e-2697-e7ed-739f-c5bbe0a60743', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'ada', NULL),
	(16, 2500000, 137000000, 'ce095ce7-1ea2-c6f1-6fdd-cf3828ab1604', 'eb6c8e92-4f2e-4101-b18a-a5b771a9c2d5', 'ada', NULL),
	(17, -2500000, 134500000, 'e010535c-f8d5-cca4-08cf-8ec83c2b04f9', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'ada', NULL),
	(18, -2500000, 132000000, '5849115d-a704-10cd-ac28-b2e75b8552ac', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'ada', NULL),
	(1, 1000000, 1000000, '1e8d318c-4d0c-0c76-ecec-aaa64e2801d6', 'c23e1586-d51f-4e77-e1ef-5c82fc076e18', 'eve', NULL),
	(1, 3000000, 3000000, 'bbb01d15-f997-31cf-7603-ef9004d68716', '0073e51e-4142-c835-8b94-038051de734b', 'ivy', NULL),
	(1, 12500000, 12500000, 'bbb01d15-f997-31cf-7603-ef9004d68716', '046f5987-6ed8-603d-6783-423abba7b31d', 'zoë|2', NULL),
	(1, 100000000, 100000000, '7a506f99-451d-badd-7d6e-a34e75b4d642', '7b696b1e-4127-b861-846a-11cac14bfdda', 'amy', NULL),
	(2, 20000000, 120000000, '2b2dfecc-9faf-cd3a-f2f1-33a6f9b71344', '8855525c-7ee3-96e1-894c-2da56714c2ac', 'amy', NULL),
	(3, 20000000, 140000000, 'b4e33123-61d4-333e-8752-3a1e7e44b240', '06362cca-fd3e-e8ba-3efe-8e81263112a9', 'amy', NULL),
	(4, 20000000, 160000000, '8731d723-78cf-de73-67ef-ea0ea0e24060', '22497f80-089b-35ce-4cdd-192e12684925', 'amy', NULL),
	(5, -2500000, 157500000, 'ea167f0c-7789-4ea3-f439-64d3d3a4ea15', '319d9d29-4a0a-da4b-273b-410cf3b60dd2', 'amy', NULL),
	(8, -2500000, 137500000, '09aed912-3fca-5446-348b-f6416cf98f27', '35e02682-b4af-dbfe-5f4a-324466f7a398', 'amy', NULL),
	(9, 500000, 138000000, '72ac0016-bfcd-739f-86f7-7d3341394640', 'c2ae23b9-051e-698e-5213-8c88eac86425', 'amy', NULL),
	(10, -2500000, 135500000, '942ff53d-49d4-8ab8-1682-e11fd2b79242', '35e02682-b4af-dbfe-5f4a-324466f7a398', 'amy', NULL),
	(11, 2500000, 138000000, '680f98f9-6c0f-ad92-6aef-91772c5fa9c9', '2d53c278-c9d1-e9eb-5f35-ffe61271f3ad', 'amy', NULL),
	(2, -250, 12499750, '3ae148a8-0675-a810-249a-37e4f497ed28', 'a8ee4092-e0f3-95ca-dff5-c671aa8f837f', 'zoë|2', NULL),
	(12, -2500000, 135500000, 'e4b9635a-87f4-21b4-12ed-96e614587689', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'amy', NULL),
	(14, -1000000, 137000000, 'c0db62da-0e4d-04cc-ac6d-f435e71d6c2c', 'f09abf98-1e38-5114-8aac-0184a9277f22', 'amy', NULL),
	(15, -2500000, 134500000, 'f9bee97e-2697-e7ed-739f-c5bbe0a60743', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'amy', NULL),
	(16, 2500000, 137000000, 'ce095ce7-1ea2-c6f1-6fdd-cf3828ab1604', '470c9b52-5907-a083-a089-e784132e0680', 'amy', NULL),
	(17, -2500000, 134500000, '05ca2434-51c2-9ae9-3baa-1e2ec7875640', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'amy', NULL),
	(19, -2500000, 134500000, 'e010535c-f8d5-cca4-08cf-8ec83c2b04f9', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'amy', NULL),
	(20, -1500000, 133000000, 'ad8a6af5-9b14-e071-9b30-6fc757787922', 'b7557a72-9a21-4676-4e37-ed3202eddaed', 'amy', '{"heldMicros": 4000000, "expiresAtMs": 1798139368617}'),
	(21, -2500000, 130500000, '5849115d-a704-10cd-ac28-b2e75b8552ac', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'amy', NULL),
	(3, -1625000, 20375000, 'f25fe4cd-2fea-6750-278a-08c4ce08776a', 'f29ce12f-15c1-950e-15b4-e2f0d5359223', 'team', NULL),
	(4, -1625000, 18750000, 'e010535c-f8d5-cca4-08cf-8ec83c2b04f9', 'e998de72-748e-fab5-005f-7a3a1f40162e', 'team', NULL),
	(2, -2500000, 27500000, 'db0d0582-005b-20d1-a5e9-62a0b680a53f', 'cbd9f71c-cfce-fcab-fbe3-4ddfccac3e94', 'mia', NULL),
	(4, -30000000, 0, '5954e34f-d3e2-4932-2243-99e526563b54', '58aec98b-f3c8-cec9-6701-ecb1bcf6c6dd', 'mia', NULL),
	(6, 2000000, -28000000, '05876676-0a00-092c-4d97-263021db19ea', '1082063f-0461-d65d-cef6-e86c73bd9b3a', 'mia', NULL),
	(1, 500000000, 500000000, '57f7d3b7-d37e-c452-cf7a-3237986e8ce7', '5ac55dcb-1b44-dbaa-cbf3-dd3b146aa1d2', 'vic', NULL),
	(2, -1000000, 499000000, '627a19a6-2bd3-bb05-28b1-e3f14b405ac4', '9bb84015-e53c-eea5-9d5d-ee99643bc460', 'vic', NULL),
	(4, 5000000, 5000000, '79374220-2bb9-8033-7d78-74adb31e4928', '8448c3a1-7ef7-410d-bedd-4bd38a55f409', 'vic', NULL),
	(5, -2000000, 3000000, 'b3847cf1-e491-4577-9d1f-76f0002a2ab8', 'a19d4e5c-a7c9-7cba-eda0-a8fbc836d77e', 'vic', NULL),
	(6, 2000000, 5000000, '4431b74f-0a2a-4707-7fff-a339ea9c6a78', '3c981fb7-938c-0b63-2592-21aeda8cecd1', 'vic', NULL),
	(1, 1000000, 1000000, '4d3f1557-b949-9277-2b02-b630f2bedcba', '62678c53-51ec-fd36-6041-9dedae6ae9e9', 'una', NULL),
	(2, -1000000, 0, '84783990-e1d7-328d-7cb9-f189d5acdfd6', '3be003a1-b9c7-849a-36d3-7f52143441d0', 'una', NULL);
INSERT INTO public.installation (singleton, created_at, data_format, reviewed_table, id) VALUES
	(true, '2026-12-21 17:35:32.255542+00', 3, 16437, '4e1034d4-267f-468d-9d77-11c10fcb2dd1');
INSERT INTO public.key_uses (key_id, used_at) VALUES
	('key_0my1vluylb03df1dfc34858', '2026-12-24 18:09:31.443+00');
INSERT INTO public.migrations (id, "timestamp", name) VALUES
	(1, 1797811200000, 'Ledger1797811200000'),
	(2, 1797811260000, 'Administration1797811260000'),
	(3, 1797811320000, 'Payments1797811320000'),
	(4, 1798000000000, 'DataFormat1798000000000'),
	(5, 1798000100000, 'Charges1798000100000'),
	(6, 1798000200000, 'WalletTerms1798000200000'),
	(7, 1798000300000, 'StaffLookups1798000300000'),
	(8, 1798000400000, 'OrderedCredits1798000400000'),
	(9, 1798000410000, 'AutoTopup1798000410000'),
	(10, 1798000500000, 'Prices1798000500000'),
	(11, 1798000600000, 'Events1798000600000'),
	(12, 1798000700000, 'Finance1798000700000'),
	(13, 1798000800000, 'Tickets1798000800000'),
	(14, 1798000900000, 'Support1798000900000'),
	(15, 1798001000000, 'AtHand1798001000000');
INSERT INTO public.new_totals (tag, quarter, usage_quarter, day, type, product, feature, movement, amount_micros, paid_micros, entry_count) VALUES
	(196029801472170, '2026-12-24 18:00:00+00', NULL, '2026-12-24', 'adjustment', '', '', 'added', 1000000, 0, 1),
	(82052566502386, '2026-12-24 18:00:00+00', NULL, '2026-12-24', 'adjustment', '', '', 'reversed', -1000000, 0, 1);
INSERT INTO public.openings (user_id, amount_micros, paid_micros, last_entry_at) VALUES
	('ada', 137000000, 0, '2026-12-21 17:35:38.531+00'),
	('ida', 3000000, 0, '2026-12-21 17:35:33.829+00'),
	('eve', 1000000, 0, '2026-12-21 17:35:43.167+00'),
	('max', -3000000, -3000000, '2026-12-21 17:35:39.044+00'),
	('zoë|1', 12499750, 0, '2026-12-21 17:35:38.271+00');
INSERT INTO public.payments (session_id, user_id, product, payment_intent_id, status, amount_cents, buyer_price, reversals, reading_count, related_ids, refunded_cents, disputed_cents, credited_micros, created_at, updated_at, ordered_credits, asked_at) VALUES
	('cs_test_40e8e307d5ba', 'max', 'blog', 'pi_d909f4619df6', 'credited', 3000, NULL, '[{"id": "re_e2d388c4530b", "kind": "refund", "amount": 500, "chargeId": "ch_3f1af57c29b0", "currency": "usd", "takesMoney": true}, {"id": "dp_2c8493cc7641", "kind": "dispute", "amount": 3000, "chargeId": "ch_3f1af57c29b0", "currency": "usd", "takesMoney": false}]', 3, '{re_e2d388c4530b,ch_3f1af57c29b0,dp_2c8493cc7641}', 500, 0, 25000000, '2026-12-21 17:35:38+00', '2026-12-21 17:35:39.043+00', NULL, NULL),
	('cs_test_420af52821eb', 'ada', 'blog', 'pi_4f888a6685ab', 'pending', 1000, NULL, '[]', 0, '{}', 0, 0, 0, '2026-12-21 17:35:39+00', '2026-12-21 17:35:39.066+00', NULL, NULL),
	('cs_test_51216d8e7846', 'ada', 'blog', 'pi_f4898733171d', 'failed', 1000, NULL, '[]', 0, '{}', 0, 0, 0, '2026-12-21 17:35:39+00', '2026-12-21 17:35:39.101+00', NULL, NULL),
	('cs_test_0408dc1b876e', 'ada', 'blog', 'pi_4284762d007f', 'skipped', 1000, NULL, '[{"id": "re_dd958b023595", "kind": "refund", "amount": 100, "chargeId": "ch_42a190c9ae0d", "currency": "usd", "takesMoney": true}]', 1, '{re_dd958b023595,ch_42a190c9ae0d}', 100, 0, 0, '2020-09-13 12:26:40+00', '2026-12-21 17:35:39.152+00', NULL, NULL),
	('cs_test_9ac00aa40d0c', 'amy', 'blog', NULL, 'open', 2500, NULL, '[]', 0, '{}', 0, 0, 0, '2026-12-24 18:09:28+00', '2026-12-24 18:09:28.664+00', 25, NULL),
	('cs_test_4692b7026459', 'mia', 'blog', 'pi_0a348736c7d3', 'credited', 3000, NULL, '[{"id": "re_6ca035c57efd", "kind": "refund", "amount": 550, "asOfMs": 1798135768957, "chargeId": "ch_31deb1348cf4", "currency": "usd", "isInquiry": false, "takesMoney": true}, {"id": "dp_1e435e40cfa4", "kind": "dispute", "amount": 3000, "asOfMs": 1798135768957, "chargeId": "ch_31deb1348cf4", "currency": "usd", "isInquiry": false, "takesMoney": false}]', 3, '{re_6ca035c57efd,ch_31deb1348cf4,dp_1e435e40cfa4}', 550, 0, 24500000, '2026-12-24 18:09:28+00', '2026-12-24 18:09:28.972+00', 30, NULL),
	('cs_test_f11a2d40985b', 'amy', 'blog', 'pi_96e45fb2d58d', 'pending', 1000, NULL, '[]', 0, '{}', 0, 0, 0, '2026-12-24 18:09:28+00', '2026-12-24 18:09:28.99+00', 10, NULL),
	('cs_test_b8cfe10ba89d', 'amy', 'blog', 'pi_ac35cad8cfca', 'failed', 1000, NULL, '[]', 0, '{}', 0, 0, 0, '2026-12-24 18:09:28+00', '2026-12-24 18:09:29.003+00', 10, NULL),
	('cs_test_3cffca839094', 'amy', 'blog', 'pi_2fc79bcc526f', 'skipped', 1000, NULL, '[{"id": "re_1ff5025c115a", "kind": "refund", "amount": 100, "asOfMs": 1798135769016, "chargeId": "ch_7cae486c4982", "currency": "usd", "isInquiry": false, "takesMoney": true}]', 1, '{re_1ff5025c115a,ch_7cae486c4982}', 100, 0, 0, '2020-09-13 12:26:40+00', '2026-12-24 18:09:29.028+00', 10, NULL),
	('pi_6d5854d45fcd', 'otto', 'blog', 'pi_6d5854d45fcd', 'credited', 2000, NULL, '[]', 0, '{}', 0, 0, 20000000, '2026-12-24 18:09:29+00', '2026-12-24 18:09:30.056+00', 20, NULL),
	('cs_test_baf9f7e457b0', 'erased_eefdd72a5fffbada5da37c986823c472', 'blog', 'pi_3a2fda1a7a84', 'credited', 1000, NULL, '[]', 0, '{}', 0, 0, 10000000, '2026-12-24 18:09:31+00', '2026-12-24 18:09:31.509+00', 10, NULL);
INSERT INTO public.product_keys (id, product, prefix, digest, scopes, features, status, created_at, idempotency_digest) VALUES
	('key_0mxxk2scg67b38c9163523e', 'blog', 'uwk_18e2b062', '9ad6fd5bb3553e5c5b48ad208ffa080a845a27c6c20630893442df42b2ea2250', '{read,charge,refund,topup,grant}', '{blog.*,mail.*,test.*}', 'active', '2026-12-21 17:35:33.393+00', NULL),
	('key_0mxxk2svz5ba3b3824b5c75', 'product_655c075e5b48', 'uwk_9ea6bfae', '6306e15fe5e467650f5b58b7295223d030d07190a4ea04889238028a83d36a9d', '{read,charge,refund,topup,grant}', '{blog.*,mail.*,test.*}', 'suspended', '2026-12-21 17:35:34.08+00', NULL),
	('key_0mxxk2t1p6de281995045e5', 'product_cfffd625cc96', 'uwk_04162a6d', 'edce0321c5861f5658265d62ac8311e0cdbca30018da49ddf3f3015292828a59', '{read,charge,refund,topup,grant}', '{blog.*,mail.*,test.*}', 'revoked', '2026-12-21 17:35:34.286+00', NULL),
	('key_0my1vluylb03df1dfc34858', 'blog', 'uwk_1bc66ce9', 'd7b607fa824c116cabd6f7994e9c2a861bb952a77161d0f9bccd1d352d7a867f', '{read,charge,refund,topup,grant,manage}', '{blog.*,mail.*,test.*}', 'active', '2026-12-24 18:09:23.713+00', NULL),
	('key_0my1vlzvj8462e72a3c6f6a', 'product_9670223d4c89', 'uwk_299e1a7c', '06050922ffb1ebb14fcc9add22ac15dfb18d3845338b0870013af182416977af', '{read,charge,refund,topup,grant}', '{blog.*,mail.*,test.*}', 'suspended', '2026-12-24 18:09:30.08+00', NULL),
	('key_0my1vlzwc324615bea16b37', 'product_113e0b3f410f', 'uwk_ade04a4d', 'a3ea262d81932a2646b7f481e28d7b3a3aed3899b66fdf10ac364214bfea3a12', '{read,charge,refund,topup,grant}', '{blog.*,mail.*,test.*}', 'revoked', '2026-12-24 18:09:30.109+00', NULL);
INSERT INTO public.rate_versions (feature, effective_at, price, label, unit, is_imported) VALUES
	('blog.model', '1970-01-01 00:00:00+00', '{"unitPicos":"0","parts":{"input":"1250000","output":"20000000"},"tiers":[{"above":200000,"of":["input"],"parts":{"input":"2500000","output":"20000000"}}]}', 'A model', 'call', false),
	('blog.model', '2026-12-31 18:09:28.833+00', '{"unitPicos":"0","parts":{"input":"1250000","output":"30000000"},"tiers":[{"above":200000,"of":["input"],"parts":{"input":"2500000","output":"30000000"}}]}', 'A model', 'call', false);
INSERT INTO public.rates (feature, rate_micros, label, unit) VALUES
	('mail.send', 250000, 'mail.send', 'use'),
	('blog.broken', 2000000, 'blog.broken', 'use'),
	('blog.article.generate', 3000000, 'blog.article.generate', 'use');
INSERT INTO public.reconciliation (singleton, run, lease_expires_at, covered_until, next_run_at, failures) VALUES
	(true, '{"id": "run_0my1vlw9mb0a2c42b480e0d", "actor": "schedule", "phase": "pending", "since": null, "status": "succeeded", "changed": 0, "changes": [], "checked": {"intents": 0, "pending": 0, "refunds": 0, "disputes": 0, "sessions": 0}, "failure": null, "started_at": "2026-12-24T18:09:25.402Z", "finished_at": "2026-12-24T18:09:25.531Z", "needs_review": 0, "credits_added": 0, "credits_removed": 0, "damaged_wallets": []}', NULL, '2026-12-24 18:09:25.402+00', '2026-12-24 19:09:25.533+00', 0);
INSERT INTO public.refusals (id, created_at, user_id, request_id, details) OVERRIDING SYSTEM VALUE VALUES
	(1, '2026-12-24 18:09:29.405+00', 'team', 'req_0my1vlyw555be955da4292f', '{"cap": "members", "member": "ann", "reason": "cap_reached", "balance": 20.375, "feature": "blog.model", "message": "This would pass a spending cap of the wallet", "product": "blog", "required": 1.625}');
INSERT INTO public.revisions (table_name, revision) VALUES
	('product_keys', 'ef1f0380-aeff-4a99-be60-162ba7faa2e9'),
	('rates', 'ca17af47-b166-4ac1-a4b1-d61bb9c163e2');
INSERT INTO public.stripe_events (id, "position", type, object_id, payment_intent_id, user_id, news, status, reason, attempts, next_attempt_at, received_at, updated_at) OVERRIDING SYSTEM VALUE VALUES
	('evt_2b72fbd58f69', 1, 'checkout.session.completed', 'cs_test_40e8e307d5ba', 'pi_d909f4619df6', 'max', '{"kind": "checkout", "event": "paid", "isLive": false, "checkout": {"isPaid": true, "userId": "max", "product": "blog", "sessionId": "cs_test_40e8e307d5ba", "buyerPrice": null, "amountCents": 3000, "createdAtMs": 1797874538000, "paymentIntentId": "pi_d909f4619df6"}}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:38.743+00', '2026-12-21 17:35:38.783+00'),
	('evt_68fb172d7f31', 2, 'charge.dispute.created', 'dp_2c8493cc7641', 'pi_d909f4619df6', 'max', '{"kind": "reversal", "isLive": false, "chargeId": "ch_3f1af57c29b0"}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:38.866+00', '2026-12-21 17:35:38.898+00'),
	('evt_3062659531d5', 3, 'charge.dispute.closed', 'dp_2c8493cc7641', 'pi_d909f4619df6', 'max', '{"kind": "reversal", "isLive": false, "chargeId": "ch_3f1af57c29b0"}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:38.934+00', '2026-12-21 17:35:38.999+00'),
	('evt_40618df5ff32', 4, 'charge.refunded', 'ch_3f1af57c29b0', 'pi_d909f4619df6', 'max', '{"kind": "reversal", "isLive": false, "chargeId": "ch_3f1af57c29b0"}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:39.021+00', '2026-12-21 17:35:39.043+00'),
	('evt_8716f5e697c9', 5, 'checkout.session.completed', 'cs_test_420af52821eb', 'pi_4f888a6685ab', 'ada', '{"kind": "checkout", "isLive": false, "checkout": {"isPaid": false, "userId": "ada", "product": "blog", "sessionId": "cs_test_420af52821eb", "buyerPrice": null, "amountCents": 1000, "createdAtMs": 1797874539000, "paymentIntentId": "pi_4f888a6685ab"}}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:39.056+00', '2026-12-21 17:35:39.066+00'),
	('evt_4a467624da3e', 6, 'checkout.session.async_payment_failed', 'cs_test_51216d8e7846', 'pi_f4898733171d', 'ada', '{"kind": "checkout", "event": "failed", "isLive": false, "checkout": {"isPaid": false, "userId": "ada", "product": "blog", "sessionId": "cs_test_51216d8e7846", "buyerPrice": null, "amountCents": 1000, "createdAtMs": 1797874539000, "paymentIntentId": "pi_f4898733171d"}}', 'applied', NULL, 1, NULL, '2026-12-21 17:35:39.088+00', '2026-12-21 17:35:39.102+00'),
	('evt_4d11f14f9110', 7, 'charge.refunded', 'ch_42a190c9ae0d', 'pi_4284762d007f', 'ada', '{"kind": "reversal", "isLive": false, "chargeId": "ch_42a190c9ae0d"}', 'needs_review', 'The session is older than STRIPE_CREDIT_FROM, and this wallet never credited it. If an earlier system did, adjust the balance by hand', 1, NULL, '2026-12-21 17:35:39.123+00', '2026-12-21 17:35:39.153+00'),
	('evt_9c89c61e1b54', 8, 'customer.created', 'cus_1', NULL, NULL, '{"kind": "none", "isLive": false, "reason": "The wallet does not use this type of event"}', 'ignored', 'The wallet does not use this type of event', 0, NULL, '2026-12-21 17:35:39.183+00', '2026-12-21 17:35:39.183+00'),
	('evt_b5540c613d7d', 9, 'checkout.session.completed', 'cs_test_4692b7026459', 'pi_0a348736c7d3', 'mia', '{"kind": "checkout", "event": "paid", "isLive": false, "checkout": {"isPaid": true, "userId": "mia", "product": "blog", "sessionId": "cs_test_4692b7026459", "buyerPrice": null, "amountCents": 3000, "createdAtMs": 1798135768000, "orderedCredits": 30, "paymentIntentId": "pi_0a348736c7d3"}}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.851+00', '2026-12-24 18:09:28.858+00'),
	('evt_2fb63e5ab6ff', 10, 'charge.dispute.created', 'dp_1e435e40cfa4', 'pi_0a348736c7d3', 'mia', '{"kind": "reversal", "proof": {"id": "dp_1e435e40cfa4", "kind": "dispute", "amount": 3000, "asOfMs": 1798135768000, "chargeId": "ch_31deb1348cf4", "currency": "usd", "isInquiry": false, "takesMoney": true}, "isLive": false, "chargeId": "ch_31deb1348cf4"}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.891+00', '2026-12-24 18:09:28.905+00'),
	('evt_2ca2b376acea', 11, 'charge.dispute.closed', 'dp_1e435e40cfa4', 'pi_0a348736c7d3', 'mia', '{"kind": "reversal", "proof": {"id": "dp_1e435e40cfa4", "kind": "dispute", "amount": 3000, "asOfMs": 1798135768000, "chargeId": "ch_31deb1348cf4", "currency": "usd", "isInquiry": false, "takesMoney": false}, "isLive": false, "chargeId": "ch_31deb1348cf4"}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.924+00', '2026-12-24 18:09:28.942+00'),
	('evt_38db0eb323e1', 12, 'charge.refunded', 'ch_31deb1348cf4', 'pi_0a348736c7d3', 'mia', '{"kind": "reversal", "proof": {"id": "ch_31deb1348cf4", "kind": "refund", "amount": 550, "asOfMs": 1798135768000, "isTotal": true, "chargeId": "ch_31deb1348cf4", "currency": "usd", "takesMoney": true}, "isLive": false, "chargeId": "ch_31deb1348cf4"}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.954+00', '2026-12-24 18:09:28.972+00'),
	('evt_c7bcc8add307', 13, 'checkout.session.completed', 'cs_test_f11a2d40985b', 'pi_96e45fb2d58d', 'amy', '{"kind": "checkout", "isLive": false, "checkout": {"isPaid": false, "userId": "amy", "product": "blog", "sessionId": "cs_test_f11a2d40985b", "buyerPrice": null, "amountCents": 1000, "createdAtMs": 1798135768000, "orderedCredits": 10, "paymentIntentId": "pi_96e45fb2d58d"}}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.986+00', '2026-12-24 18:09:28.99+00'),
	('evt_261e483d9f0a', 14, 'checkout.session.async_payment_failed', 'cs_test_b8cfe10ba89d', 'pi_ac35cad8cfca', 'amy', '{"kind": "checkout", "event": "failed", "isLive": false, "checkout": {"isPaid": false, "userId": "amy", "product": "blog", "sessionId": "cs_test_b8cfe10ba89d", "buyerPrice": null, "amountCents": 1000, "createdAtMs": 1798135768000, "orderedCredits": 10, "paymentIntentId": "pi_ac35cad8cfca"}}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:28.997+00', '2026-12-24 18:09:29.003+00'),
	('evt_f3760c0f06f8', 15, 'charge.refunded', 'ch_7cae486c4982', 'pi_2fc79bcc526f', 'amy', '{"kind": "reversal", "proof": {"id": "ch_7cae486c4982", "kind": "refund", "amount": 100, "asOfMs": 1798135769000, "isTotal": true, "chargeId": "ch_7cae486c4982", "currency": "usd", "takesMoney": true}, "isLive": false, "chargeId": "ch_7cae486c4982"}', 'needs_review', 'The session is older than STRIPE_CREDIT_FROM, and this wallet never credited it. If an earlier system did, adjust the balance by hand', 1, NULL, '2026-12-24 18:09:29.009+00', '2026-12-24 18:09:29.029+00'),
	('evt_f5fad1f9604c', 16, 'customer.created', 'cus_1', NULL, NULL, '{"kind": "none", "isLive": false, "reason": "The wallet does not use this type of event"}', 'ignored', 'The wallet does not use this type of event', 0, NULL, '2026-12-24 18:09:29.042+00', '2026-12-24 18:09:29.042+00'),
	('evt_b166639f6804', 17, 'checkout.session.completed', 'cs_test_a72a8dad2852', NULL, 'otto', '{"kind": "setup", "setup": {"userId": "otto", "sessionId": "cs_test_a72a8dad2852", "setupIntentId": "seti_f376663f912c"}, "isLive": false}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:29.069+00', '2026-12-24 18:09:29.086+00'),
	('evt_4b20cefff867', 18, 'payment_intent.succeeded', 'pi_6d5854d45fcd', 'pi_6d5854d45fcd', 'otto', '{"kind": "checkout", "event": "paid", "isLive": false, "checkout": {"isPaid": true, "userId": "otto", "product": "blog", "sessionId": "pi_6d5854d45fcd", "buyerPrice": null, "amountCents": 2000, "createdAtMs": 1798135769000, "orderedCredits": 20, "paymentIntentId": "pi_6d5854d45fcd"}}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:30.051+00', '2026-12-24 18:09:30.057+00'),
	('evt_53f94b793f66', 19, 'checkout.session.completed', 'cs_test_baf9f7e457b0', 'pi_3a2fda1a7a84', 'erased_eefdd72a5fffbada5da37c986823c472', '{"kind": "checkout", "event": "paid", "isLive": false, "checkout": {"isPaid": true, "userId": "erased_eefdd72a5fffbada5da37c986823c472", "product": "blog", "sessionId": "cs_test_baf9f7e457b0", "buyerPrice": null, "amountCents": 1000, "createdAtMs": 1798135771000, "orderedCredits": 10, "paymentIntentId": "pi_3a2fda1a7a84"}}', 'applied', NULL, 1, NULL, '2026-12-24 18:09:31.504+00', '2026-12-24 18:09:31.51+00');
INSERT INTO public.topup_keys (user_id, idempotency_key, request_digest, request_id, url, expires_at) VALUES
	('ada', 'topup', '887f20ba5f1213792b9b95279e2d5afe3d2ccf80b639146ae4f21bbdcb5c72c0', 'req_0mxxk2wcc962420dfe2583c', 'https://checkout.stripe.test/c/pay/cs_test_14a115fd0be5', '2026-12-22 17:35:38.589+00'),
	('amy', 'topup', '887f20ba5f1213792b9b95279e2d5afe3d2ccf80b639146ae4f21bbdcb5c72c0', 'req_0my1vlyrn0d7cb5f6e33f38', 'https://checkout.stripe.test/c/pay/cs_test_9ac00aa40d0c', '2026-12-25 18:09:28.648+00'),
	('amy', 'setup
offer', '4905d2c3e733dbf2c1ddb31d3c0cc5ba443a8805a0e67a1a20198fa2f2b92634', 'req_0my1vlzv07fdb80ec13e1fb', 'https://checkout.stripe.test/c/pay/cs_test_932dec9bc188', '2026-12-25 18:09:30.063+00');
INSERT INTO public.total_changes (day, type, product, feature, amount_micros, entry_count) VALUES
	('2026-12-21', 'adjustment', '', '', 1000000, 1);
INSERT INTO public.wallet_days (user_id, day, spending_micros) VALUES
	('ada', 20808, 3000000);
INSERT INTO public.wallets (user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence, suspended, next_due_at, created_at, terms, is_opened, spending_day, paid_micros, promotional_micros, covered_micros, paid_grant_sequence, spending_micros, at_hand) VALUES
	('ada', 'f7d1588a7b631ef77379', 131000000, 0, 11000000, 22, false, '2027-01-20 17:35:34.433+00', '2026-12-21 17:35:34.002+00', '{"lastEventSequence": 2}', true, 20811, 0, 120000000, NULL, NULL, 3000000, '{"grant":[3,1800466534433]}'),
	('ivy', '587aa6e9611b4b6faeb7', 3000000, 0, 3000000, 1, true, '2026-12-25 18:09:23.82+00', '2026-12-24 18:09:23.847+00', '{"lastEventSequence": 2}', true, NULL, 0, 0, NULL, NULL, NULL, '{"grant":[1,1798222163820]}'),
	('zoë|2', 'e55a625487470f61dec4', 12499750, 0, 0, 2, false, NULL, '2026-12-24 18:09:23.89+00', NULL, true, 20811, 12499750, 0, NULL, NULL, 250, NULL),
	('eve', 'e5cb29bc5256a5811f9a', 1000000, 0, 0, 1, false, NULL, '2026-12-21 17:35:43.173+00', NULL, true, NULL, 0, 1000000, NULL, NULL, NULL, NULL),
	('max', '2f3d88a99ce3e0fcc2fa', -3000000, 0, 0, 5, false, NULL, '2026-12-21 17:35:38.807+00', NULL, true, NULL, -3000000, 0, NULL, NULL, NULL, NULL),
	('zoë|1', 'c48b990f7082ee029199', 12499750, 0, 0, 2, false, NULL, '2026-12-21 17:35:33.846+00', NULL, true, NULL, 0, 12499750, NULL, NULL, NULL, NULL),
	('ida', 'b0fa0d1a909f5a4c06c5', 0, 0, 0, 2, true, NULL, '2026-12-21 17:35:33.845+00', '{"lastEventSequence": 2}', true, NULL, 0, 0, NULL, NULL, NULL, NULL),
	('team', '63a421ec45c0790e7c3d', 18750000, 1625000, 18750000, 4, false, '2026-12-24 19:09:28.814+00', '2026-12-24 18:09:28.7+00', '{"capCount": 2, "lowBalanceMicros": 20000000, "lastEventSequence": 1}', true, 20811, 0, 0, NULL, NULL, 1625000, '{"grant":[1,1800727768688],"caps":[[[[1798135708729,1798740508729,"3250000",false]],"all",null,50000000,"week","UTC",1798135708729,null,null,""],[[],"members","blog",3000000,"week","UTC",1798135708729,"blog",["blog.*"],"*"]]}'),
	('mia', 'b4908ecb062e9beac7b8', -3500000, 0, 0, 8, false, '2026-12-24 18:24:28.874+00', '2026-12-24 18:09:28.865+00', '{"lastEventSequence": 7}', true, 20811, -3500000, 0, 2000000, NULL, 30000000, NULL),
	('amy', '2159e49f2a951ae3ccbc', 130500000, 6500000, 10500000, 21, false, '2026-12-24 18:24:28.53+00', '2026-12-24 18:09:23.906+00', '{"lastEventSequence": 2}', true, 20811, 0, 120000000, NULL, NULL, 3000000, '{"grant":[3,1800727763974]}'),
	('vic', '5a14c7c9642b3b16abdb', 5000000, 0, 0, 6, false, '2027-01-23 18:09:30.13+00', '2026-12-24 18:09:30.136+00', '{"voidedGrants": [[1, 1800727770130]], "lastEventSequence": 2}', true, 20811, 0, 5000000, NULL, NULL, 1000000, NULL),
	('otto', '18a8cc1739de61072cd2', 20000000, 0, 0, 1, false, NULL, '2026-12-24 18:09:29.082+00', '{"refill": {"amountMicros": 20000000, "thresholdMicros": 5000000}, "lastEventSequence": 1}', true, NULL, 20000000, 0, NULL, NULL, NULL, NULL),
	('erased_eefdd72a5fffbada5da37c986823c472', '9b30b98d79e3094399ff', 0, 0, 0, 2, false, NULL, '2026-12-24 18:09:31.513+00', '{"lastEventSequence": 2}', true, NULL, 0, 0, NULL, NULL, NULL, NULL),
	('eva', 'c2fc53f049feb403770a', 0, 0, 0, 2, false, NULL, '2026-12-24 18:09:31.691+00', '{"erasingAs": "erased_a718d16b23166dfeeed6fee9eccefc5b", "lastEventSequence": 1}', true, NULL, 0, 0, NULL, NULL, NULL, NULL),
	('erased_a718d16b23166dfeeed6fee9eccefc5b', 'e63b8282f85f3d8b45ec', 0, 0, 0, 2, false, NULL, '2026-12-24 18:09:31.691+00', '{"lastEventSequence": 1}', true, NULL, 0, 0, NULL, NULL, NULL, NULL),
	('una', 'c692859a1003cb0b72dd', 0, 0, 0, 2, false, NULL, '2026-12-24 18:09:33.438+00', '{"lastEventSequence": 1}', true, NULL, 0, 0, NULL, NULL, NULL, NULL);
SELECT pg_catalog.setval('public.audit_records_id_seq', 44, true);
SELECT pg_catalog.setval('public.migrations_id_seq', 15, true);
SELECT pg_catalog.setval('public.refusals_id_seq', 1, true);
SELECT pg_catalog.setval('public.stripe_events_position_seq', 19, true);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);
ALTER TABLE ONLY public.allowances
    ADD CONSTRAINT allowances_pkey PRIMARY KEY (user_id, name);
ALTER TABLE ONLY public.audit_records
    ADD CONSTRAINT audit_records_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auto_topup_attempts
    ADD CONSTRAINT auto_topup_attempts_pkey PRIMARY KEY (user_id, id);
ALTER TABLE ONLY public.auto_topup_terms
    ADD CONSTRAINT auto_topup_terms_pkey PRIMARY KEY (user_id, session_id);
ALTER TABLE ONLY public.auto_topups
    ADD CONSTRAINT auto_topups_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.bulk_items
    ADD CONSTRAINT bulk_items_pkey PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.bulk_jobs
    ADD CONSTRAINT bulk_jobs_key_digest_key UNIQUE (key_digest);
ALTER TABLE ONLY public.bulk_jobs
    ADD CONSTRAINT bulk_jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.cap_totals
    ADD CONSTRAINT cap_totals_pkey PRIMARY KEY (user_id, name, member);
ALTER TABLE ONLY public.caps
    ADD CONSTRAINT caps_pkey PRIMARY KEY (user_id, name);
ALTER TABLE ONLY public.debt_fills
    ADD CONSTRAINT debt_fills_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.erased_buyers
    ADD CONSTRAINT erased_buyers_pkey PRIMARY KEY (digest, alias);
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT erasures_alias_key UNIQUE (alias);
ALTER TABLE ONLY public.erasures
    ADD CONSTRAINT erasures_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.event_deliveries
    ADD CONSTRAINT event_deliveries_pkey PRIMARY KEY (endpoint_id, "position");
ALTER TABLE ONLY public.event_endpoints
    ADD CONSTRAINT event_endpoints_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.event_outbox
    ADD CONSTRAINT event_outbox_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_id_key UNIQUE (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.expiry_notices
    ADD CONSTRAINT expiry_notices_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.finance_migration
    ADD CONSTRAINT finance_migration_pkey PRIMARY KEY (migrated_at);
ALTER TABLE ONLY public.folded_movements
    ADD CONSTRAINT folded_movements_pkey PRIMARY KEY (quarter, movement);
ALTER TABLE ONLY public.folded_totals
    ADD CONSTRAINT folded_totals_pkey PRIMARY KEY (day, type, product, feature);
ALTER TABLE ONLY public.folded_usage
    ADD CONSTRAINT folded_usage_pkey PRIMARY KEY (quarter, type, product, feature);
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.holds
    ADD CONSTRAINT holds_pkey PRIMARY KEY (user_id, sequence);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (user_id, key_digest);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.key_uses
    ADD CONSTRAINT key_uses_pkey PRIMARY KEY (key_id);
ALTER TABLE ONLY public.openings
    ADD CONSTRAINT openings_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.payments
    ADD CONSTRAINT payments_pkey PRIMARY KEY (session_id);
ALTER TABLE public.payments
    ADD CONSTRAINT payments_status_check CHECK ((status = ANY (ARRAY['open'::text, 'pending'::text, 'failed'::text, 'skipped'::text, 'credited'::text]))) NOT VALID;
ALTER TABLE public.payments
    ADD CONSTRAINT payments_within_order CHECK (((credited_micros >= 0) AND (credited_micros <= (COALESCE(ordered_credits, (amount_cents / 100)) * 1000000)))) NOT VALID;
ALTER TABLE ONLY public.product_keys
    ADD CONSTRAINT product_keys_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.product_keys
    ADD CONSTRAINT product_keys_idempotency_digest_key UNIQUE (idempotency_digest);
ALTER TABLE ONLY public.product_keys
    ADD CONSTRAINT product_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rate_versions
    ADD CONSTRAINT rate_versions_pkey PRIMARY KEY (feature, effective_at);
ALTER TABLE ONLY public.rates
    ADD CONSTRAINT rates_pkey PRIMARY KEY (feature);
ALTER TABLE ONLY public.reconciliation
    ADD CONSTRAINT reconciliation_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.refusals
    ADD CONSTRAINT refusals_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_pkey PRIMARY KEY (table_name);
ALTER TABLE ONLY public.stripe_events
    ADD CONSTRAINT stripe_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.stripe_events
    ADD CONSTRAINT stripe_events_position_key UNIQUE ("position");
ALTER TABLE ONLY public.topup_keys
    ADD CONSTRAINT topup_keys_pkey PRIMARY KEY (user_id, idempotency_key);
ALTER TABLE ONLY public.wallet_days
    ADD CONSTRAINT wallet_days_pkey PRIMARY KEY (user_id, day);
ALTER TABLE ONLY public.wallets
    ADD CONSTRAINT wallets_pkey PRIMARY KEY (user_id);
CREATE INDEX audit_additions ON public.audit_records USING btree (actor, created_at) WHERE (added_micros > 0);
CREATE INDEX audit_by_action ON public.audit_records USING btree (action, id);
CREATE INDEX audit_by_actor ON public.audit_records USING btree (actor, id);
CREATE INDEX audit_by_request ON public.audit_records USING btree (request_id);
CREATE INDEX audit_by_subject ON public.audit_records USING btree (subject, id) WHERE (subject IS NOT NULL);
CREATE INDEX audit_by_user ON public.audit_records USING btree (user_id, id) WHERE (user_id IS NOT NULL);
CREATE INDEX auto_topup_attempts_by_time ON public.auto_topup_attempts USING btree (user_id, started_at);
CREATE INDEX auto_topup_attempts_due ON public.auto_topup_attempts USING btree (next_try_at) WHERE (next_try_at IS NOT NULL);
CREATE UNIQUE INDEX auto_topup_one_open_attempt ON public.auto_topup_attempts USING btree (user_id) WHERE (next_try_at IS NOT NULL);
CREATE UNIQUE INDEX auto_topup_one_open_page ON public.auto_topup_terms USING btree (user_id) WHERE (agreed_at IS NULL);
CREATE INDEX auto_topups_by_card ON public.auto_topups USING btree (payment_method_id);
CREATE INDEX auto_topups_due ON public.auto_topups USING btree (review_at) WHERE (review_at IS NOT NULL);
CREATE INDEX bulk_items_by_status ON public.bulk_items USING btree (job_id, status, "position");
CREATE INDEX bulk_items_by_user ON public.bulk_items USING btree (user_id);
CREATE INDEX bulk_jobs_active ON public.bulk_jobs USING btree (id) WHERE (status = ANY (ARRAY['previewing'::text, 'running'::text]));
CREATE INDEX caps_by_member ON public.caps USING btree (user_id, member);
CREATE INDEX entries_by_key ON public.entries USING btree (hashtextextended(idempotency_key, (0)::bigint)) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX entries_by_request ON public.entries USING btree (request_id) WHERE (request_id IS NOT NULL);
CREATE INDEX entries_by_type ON public.entries USING btree (user_id, type, sequence) WHERE (type <> 'deduct'::text);
CREATE INDEX entries_refunds ON public.entries USING btree (user_id, related_sequence) WHERE (type = 'refund'::text);
CREATE INDEX event_deliveries_due ON public.event_deliveries USING btree (endpoint_id, next_attempt_at, "position") WHERE (next_attempt_at IS NOT NULL);
CREATE INDEX event_deliveries_undelivered ON public.event_deliveries USING btree (endpoint_id, status, "position") WHERE (status <> 'delivered'::text);
CREATE INDEX events_by_type ON public.events USING btree (type, "position");
CREATE INDEX events_by_user ON public.events USING btree (user_id);
CREATE INDEX expiry_notices_due ON public.expiry_notices USING btree (expires_at);
CREATE INDEX grants_by_expiry ON public.grants USING btree (user_id, expires_at, sequence);
CREATE INDEX holds_open ON public.holds USING btree (user_id, expires_at, sequence) WHERE (status = 'open'::text);
CREATE INDEX openings_by_time ON public.openings USING btree (last_entry_at);
CREATE INDEX payments_by_age ON public.payments USING btree (created_at);
CREATE INDEX payments_by_intent ON public.payments USING btree (payment_intent_id);
CREATE INDEX payments_by_related_id ON public.payments USING gin (related_ids);
CREATE INDEX payments_by_status ON public.payments USING btree (status, created_at);
CREATE INDEX payments_by_user ON public.payments USING btree (user_id, created_at);
CREATE INDEX payments_pending ON public.payments USING btree (session_id) WHERE (status = 'pending'::text);
CREATE INDEX refusals_by_age ON public.refusals USING btree (created_at);
CREATE INDEX refusals_by_request ON public.refusals USING btree (request_id);
CREATE INDEX refusals_by_user ON public.refusals USING btree (user_id, id);
CREATE INDEX stripe_events_by_intent ON public.stripe_events USING btree (payment_intent_id);
CREATE INDEX stripe_events_by_object ON public.stripe_events USING btree (object_id);
CREATE INDEX stripe_events_by_status ON public.stripe_events USING btree (status, "position");
CREATE INDEX stripe_events_by_user ON public.stripe_events USING btree (user_id) WHERE (user_id IS NOT NULL);
CREATE INDEX stripe_events_due ON public.stripe_events USING btree (next_attempt_at) WHERE (status = 'retrying'::text);
CREATE INDEX topup_keys_by_expiry ON public.topup_keys USING btree (expires_at);
CREATE INDEX wallet_days_by_day ON public.wallet_days USING btree (day);
CREATE INDEX wallets_by_lower_case ON public.wallets USING btree (lower(user_id));
CREATE INDEX wallets_by_reference ON public.wallets USING btree (reference);
CREATE INDEX wallets_due ON public.wallets USING btree (next_due_at) WHERE (next_due_at IS NOT NULL);
CREATE INDEX wallets_in_debt ON public.wallets USING btree (user_id) WHERE in_debt;
CREATE INDEX wallets_marked_for_refill ON public.wallets USING btree (user_id) WHERE ((terms -> 'refill'::text) ? 'isMarked'::text);
CREATE INDEX wallets_suspended ON public.wallets USING btree (user_id) WHERE suspended;
CREATE INDEX wallets_unopened ON public.wallets USING btree (user_id) WHERE (NOT is_opened);
CREATE TRIGGER audit_append_only BEFORE DELETE OR TRUNCATE ON public.audit_records FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();
CREATE TRIGGER audit_only_erased BEFORE UPDATE ON public.audit_records FOR EACH ROW EXECUTE FUNCTION public.guard_audit_record();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.audit_records FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT ON public.bulk_jobs FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.event_endpoints FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.payments FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.product_keys FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.rates FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.reconciliation FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.stripe_events FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.topup_keys FOR EACH ROW EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER data_format AFTER INSERT OR DELETE OR UPDATE ON public.wallets FOR EACH STATEMENT EXECUTE FUNCTION public.guard_data_format();
CREATE TRIGGER entries_append_only BEFORE DELETE OR UPDATE ON public.entries FOR EACH ROW EXECUTE FUNCTION public.guard_entry();
CREATE TRIGGER entries_never_emptied BEFORE TRUNCATE ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();
CREATE TRIGGER product_keys_revision AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.product_keys FOR EACH STATEMENT EXECUTE FUNCTION public.note_revision();
CREATE TRIGGER rate_versions_revision AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.rate_versions FOR EACH STATEMENT EXECUTE FUNCTION public.note_rates_revision();
CREATE TRIGGER rates_revision AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.rates FOR EACH STATEMENT EXECUTE FUNCTION public.note_revision();
