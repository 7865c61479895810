import { ForwardMigration } from './forward-migration';

/** The feed of events, the endpoints that they are sent to, and what became of each sending. */
export class Events1798000600000 extends ForwardMigration {
  protected readonly sql = `
    -- The first row is always blank. It is the place of a reader who has seen all that is gone.
    CREATE TABLE events (
      position bigint PRIMARY KEY,
      -- A restored backup gives the same positions out again, but with other marks.
      mark integer NOT NULL DEFAULT floor(random() * 2147483647),
      stored_at timestamptz NOT NULL DEFAULT ledger_now(),
      id text COLLATE "C" UNIQUE,
      type text COLLATE "C",
      user_id text COLLATE "C",
      created_at timestamptz,
      data json,
      CHECK (num_nulls(id, type, user_id, created_at, data) IN (0, 5))
    );
    CREATE INDEX events_by_type ON events (type, position);
    CREATE INDEX events_by_user ON events (user_id);
    INSERT INTO events (position) VALUES (0);

    CREATE TABLE event_endpoints (
      id text COLLATE "C" PRIMARY KEY,
      url text NOT NULL,
      -- Null for every type, those of later releases too.
      types text[],
      -- [{secret, untilMs}], the newest first. Only the newest has no end.
      secrets jsonb NOT NULL,
      -- A deleted one stays, blank, until its deliveries are gone.
      status text NOT NULL DEFAULT 'enabled' CHECK (status IN ('enabled', 'disabled', 'deleted')),
      disabled_reason text CHECK ((disabled_reason IS NOT NULL) = (status = 'disabled')),
      failing_since timestamptz,
      -- From its Retry-After.
      resting_until timestamptz,
      created_at timestamptz NOT NULL DEFAULT ledger_now()
    );
    CREATE TRIGGER data_format AFTER INSERT OR UPDATE OR DELETE ON event_endpoints
      FOR EACH ROW EXECUTE FUNCTION guard_data_format();

    CREATE TABLE event_deliveries (
      endpoint_id text COLLATE "C" NOT NULL,
      position bigint NOT NULL,
      status text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'delivered', 'failed')),
      queued_at timestamptz NOT NULL,
      -- During an attempt, when another instance may take over.
      next_attempt_at timestamptz CHECK ((next_attempt_at IS NOT NULL) = (status = 'pending')),
      attempts integer NOT NULL DEFAULT 0,
      -- A replay starts the schedule of retries again.
      attempts_before_replay integer NOT NULL DEFAULT 0,
      attempted_at timestamptz,
      response_status smallint,
      error text,
      PRIMARY KEY (endpoint_id, position)
    ) WITH (vacuum_truncate = false);
    CREATE INDEX event_deliveries_due ON event_deliveries (endpoint_id, next_attempt_at, position)
      WHERE next_attempt_at IS NOT NULL;
    CREATE INDEX event_deliveries_undelivered ON event_deliveries (endpoint_id, status, position)
      WHERE status <> 'delivered';
  `;
}
