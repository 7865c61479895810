import { ForwardMigration } from './forward-migration';

/** Notes that are taken in the background: refused charges, and each key's last use. */
export class Support1798000900000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE refusals (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      created_at timestamptz NOT NULL DEFAULT ledger_now(),
      user_id text COLLATE "C" NOT NULL,
      request_id text COLLATE "C" NOT NULL,
      details jsonb NOT NULL
    );
    CREATE INDEX refusals_by_user ON refusals (user_id, id);
    CREATE INDEX refusals_by_request ON refusals (request_id);
    CREATE INDEX refusals_by_age ON refusals (created_at);

    -- Apart from product_keys, where any change makes every instance read all keys again.
    CREATE TABLE key_uses (key_id text COLLATE "C" PRIMARY KEY, used_at timestamptz NOT NULL);
  `;
}
