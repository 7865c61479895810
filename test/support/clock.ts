import { IS_ON_CITUS } from './citus';
import type { Database } from './database';

const clockOf = (time: string) =>
  `CREATE OR REPLACE FUNCTION ledger_now() RETURNS timestamptz LANGUAGE sql VOLATILE AS $$SELECT ${time}$$`;

/** Stops the ledger's clock in a migrated database, so that time passes only when a test says. */
export async function freezeClock(database: Database, startMs = Date.now()) {
  // A worker of Citus cannot read the coordinator's table, so there the function has the time in it.
  const setTo = (timeMs: number) => {
    const time = `'${new Date(timeMs).toISOString()}'::timestamptz`;
    return database.query(IS_ON_CITUS ? clockOf(time) : `UPDATE test_clock SET time = ${time}`);
  };
  if (!IS_ON_CITUS) {
    const start = new Date(startMs).toISOString();
    await database.query(`
      CREATE TABLE test_clock AS SELECT '${start}'::timestamptz AS time;
      ${clockOf('time FROM test_clock')}`);
  }
  await setTo(startMs);
  let nowMs = startMs;
  // One at a time, since two sessions cannot replace a function at once.
  let lastMove: Promise<unknown> = Promise.resolve();

  return {
    nowMs: () => nowMs,
    /** The RFC 3339 time that is `seconds` ahead. */
    in: (seconds: number) => new Date(nowMs + Math.round(seconds * 1000)).toISOString(),
    async advance(seconds: number) {
      nowMs += Math.round(seconds * 1000);
      await (lastMove = lastMove.then(() => setTo(nowMs)));
    },
  };
}
