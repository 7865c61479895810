import { ForwardMigration } from './forward-migration';

const SMALL_TABLES = [
  'rates',
  'product_keys',
  'audit_records',
  'payments',
  'stripe_events',
  'topup_keys',
  'reconciliation',
];

/**
 * Lets the database say which releases may write to it. Each declares the format of data that it
 * writes. Its first write raises the database's format in the same transaction, so an older
 * release serves until the moment that there is something it would misread, and not after.
 */
export class DataFormat1798000000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE installation
      ADD data_format integer NOT NULL DEFAULT 1,
      -- This table's own id when privileges were last reviewed. A restore changes the id.
      ADD reviewed_table oid;

    CREATE FUNCTION guard_data_format() RETURNS trigger LANGUAGE plpgsql AS $$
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

    -- Every write to the ledger updates its wallet, so one check covers a whole group of charges.
    -- It runs once the wallets are locked, and so sees the format of whoever had them before.
    CREATE TRIGGER data_format AFTER INSERT OR UPDATE OR DELETE ON wallets
      FOR EACH STATEMENT EXECUTE FUNCTION guard_data_format();

    -- For each row, so that a background job that finds nothing to do shuts nobody out.
    ${SMALL_TABLES.map(
      (table) => `CREATE TRIGGER data_format AFTER INSERT OR UPDATE OR DELETE ON ${table}
      FOR EACH ROW EXECUTE FUNCTION guard_data_format();`,
    ).join('\n')}
  `;
}
