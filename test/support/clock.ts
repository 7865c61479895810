import { IS_ON_CITUS } from './citus';
import type { Database } from './database';

/** Stops the ledger's clock in a migrated database, so that time passes only when a test says. */
export async function freezeClock(database: Database, startMs = Date.now()) {
  const start = new Date(startMs).toISOString();
  await database.query(`CREATE TABLE test_clock AS SELECT '${start}'::timestamptz AS time`);
  // Each worker reads its own copy.
  if (IS_ON_CITUS) await database.query(`SELECT create_reference_table('test_clock')`);
  await database.query(`
    CREATE OR REPLACE FUNCTION ledger_now() RETURNS timestamptz
      LANGUAGE sql VOLATILE AS 'SELECT time FROM test_clock'`);
  let nowMs = startMs;

  return {
    nowMs: () => nowMs,
    /** The RFC 3339 time that is `seconds` ahead. */
    in: (seconds: number) => new Date(nowMs + Math.round(seconds * 1000)).toISOString(),
    async advance(seconds: number) {
      nowMs += Math.round(seconds * 1000);
      await database.query('UPDATE test_clock SET time = $1', [new Date(nowMs)]);
    },
  };
}
