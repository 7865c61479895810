import { ForwardMigration } from './forward-migration';

/** Automatic top-up: what users agreed to, where each stands, and every payment that was tried. */
export class AutoTopup1798000410000 extends ForwardMigration {
  protected readonly sql = `
    -- One row for each setup page that was finished, and one for a wallet's page that still can be.
    CREATE TABLE auto_topup_terms (
      user_id text COLLATE "C" NOT NULL,
      session_id text COLLATE "C" NOT NULL,
      installation_id text NOT NULL,
      customer_id text NOT NULL,
      product text NOT NULL,
      threshold_micros bigint NOT NULL CHECK (threshold_micros >= 0),
      amount_dollars integer NOT NULL CHECK (amount_dollars::bigint * 1000000 > threshold_micros),
      monthly_limit_dollars integer NOT NULL CHECK (monthly_limit_dollars >= amount_dollars),
      is_taxed boolean NOT NULL,
      -- The words that the page showed.
      statement text NOT NULL,
      offered_at timestamptz NOT NULL DEFAULT ledger_now(),
      agreed_at timestamptz,
      PRIMARY KEY (user_id, session_id)
    );
    CREATE UNIQUE INDEX auto_topup_one_open_page ON auto_topup_terms (user_id) WHERE agreed_at IS NULL;

    -- A wallet without a row has it off.
    CREATE TABLE auto_topups (
      user_id text COLLATE "C" PRIMARY KEY,
      -- The terms in force.
      session_id text COLLATE "C" NOT NULL,
      pause_reason text,
      payment_method_id text COLLATE "C" NOT NULL,
      card_brand text NOT NULL,
      card_last4 text NOT NULL,
      -- A need that has to wait is judged again then, with the refused charge that caused it.
      review_at timestamptz,
      refused_micros bigint NOT NULL DEFAULT 0
    );
    CREATE INDEX auto_topups_due ON auto_topups (review_at) WHERE review_at IS NOT NULL;
    CREATE INDEX auto_topups_by_card ON auto_topups (payment_method_id);

    CREATE TABLE auto_topup_attempts (
      user_id text COLLATE "C" NOT NULL,
      id text COLLATE "C" NOT NULL,
      -- The terms that it was made under.
      session_id text COLLATE "C" NOT NULL,
      status text NOT NULL
        CHECK (status IN ('started', 'processing', 'succeeded', 'failed', 'abandoned')),
      reason text,
      decline_code text,
      credits integer NOT NULL,
      refused_micros bigint NOT NULL,
      -- Set once, before any money can move. No other intent is ever confirmed for this attempt.
      payment_intent_id text COLLATE "C",
      amount_cents bigint,
      started_at timestamptz NOT NULL DEFAULT ledger_now(),
      -- When it was last cleared to charge the card. While it is null, no money has moved.
      charged_at timestamptz,
      tries integer NOT NULL DEFAULT 0,
      next_try_at timestamptz
        CHECK ((next_try_at IS NOT NULL) = (status IN ('started', 'processing'))),
      PRIMARY KEY (user_id, id)
    );
    CREATE UNIQUE INDEX auto_topup_one_open_attempt ON auto_topup_attempts (user_id)
      WHERE next_try_at IS NOT NULL;
    CREATE INDEX auto_topup_attempts_due ON auto_topup_attempts (next_try_at)
      WHERE next_try_at IS NOT NULL;
    CREATE INDEX auto_topup_attempts_by_time ON auto_topup_attempts (user_id, started_at);
  `;
}
