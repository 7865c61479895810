import { ForwardMigration } from './forward-migration';

/**
 * The rates that `rates` cannot state: those with parts or more than six decimals, imported ones
 * and scheduled ones. They have their own table because 1.0.0 may still be reading `rates`, where
 * it would take them for free. A feature that it does not find there, it refuses.
 */
export class Prices1798000500000 extends ForwardMigration {
  protected readonly sql = `
    -- A feature's latest row that is due replaces its row in rates.
    CREATE TABLE rate_versions (
      feature text COLLATE "C" NOT NULL,
      -- The epoch for a rate that is in force whatever the clock says.
      effective_at timestamptz NOT NULL,
      -- Not jsonb, which would reorder the parts.
      price json NOT NULL,
      -- Null keeps the one before.
      label text,
      unit text,
      -- A later import may replace it. A person's edit makes this false.
      is_imported boolean NOT NULL,
      PRIMARY KEY (feature, effective_at)
    );

    CREATE FUNCTION note_rates_revision() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        UPDATE revisions SET revision = gen_random_uuid() WHERE table_name = 'rates';
        RETURN NULL;
      END
    $$;
    CREATE TRIGGER rate_versions_revision AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE
      ON rate_versions FOR EACH STATEMENT EXECUTE FUNCTION note_rates_revision();
  `;
}
