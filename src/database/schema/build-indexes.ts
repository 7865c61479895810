import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, escapeIdentifier } from 'pg';
import { logger } from '../../common/logger';
import type { Connection, Server } from '../connection/server';
import { inLongTransaction, noTimeLimits } from './long-transaction';

/** Each name with what follows `ON`. */
export type Indexes = Readonly<Record<string, string>>;

const PAUSE_MS = 250;

// The server goes on with a build whose client has died. Another role's build hides its table.
const MAY_BUILD = `
  SELECT pg_try_advisory_xact_lock(hashtextextended('wallet indexes', 0)) AND NOT EXISTS (
    SELECT FROM pg_stat_progress_create_index JOIN pg_locks USING (pid)
      JOIN pg_class ON pg_class.oid = relation
    WHERE datname = current_database() AND relnamespace = quote_ident($1)::regnamespace
      AND relname = ANY($2)) AS may_build`;

/**
 * Builds the indexes that are missing or half made, while writes go on. What is left to do is read
 * from the catalogue, so a start after a crash finishes the work.
 */
export async function buildIndexes(
  server: Server,
  guard: Connection,
  schema: string,
  indexes: Indexes,
) {
  const tables = Object.values(indexes).map((definition) => /^\w+/.exec(definition)?.[0]);
  for (let round = 0; (await unbuilt(guard.client, schema, indexes)).length > 0; round += 1) {
    // A build cannot be in a transaction, and behind a pooler only a transaction can hold a lock,
    // so the turn is held on a second connection. Nobody queues for it: a build waits for every
    // running statement, and so would wait for those that wait for it.
    const hasBuilt = await inLongTransaction(guard, async () => {
      const { rows } = await guard.client.query<{ may_build: boolean }>(MAY_BUILD, [
        schema,
        tables,
      ]);
      if (!rows[0]?.may_build) return false;
      // The driver leaves the last statement's snapshot open until it sends a plain one.
      await guard.client.query('SELECT');
      await server.visit((builder) => build(builder, schema, indexes));
      return true;
    });
    if (hasBuilt) return;
    if (round === 0) logger.info('waiting for an index that another session is building');
    await sleep(PAUSE_MS);
  }
}

async function build(builder: Connection, schema: string, indexes: Indexes): Promise<void> {
  const { client, facts } = builder;
  if (facts.isDirect) await client.query(`SET ${noTimeLimits(builder).join('; SET ')}`);
  const inSchema = escapeIdentifier(schema);
  for (const name of await unbuilt(client, schema, indexes)) {
    logger.info({ index: name }, 'building an index, once older transactions have ended');
    await client.query(`DROP INDEX CONCURRENTLY IF EXISTS ${inSchema}.${name}`);
    await client.query(`CREATE INDEX CONCURRENTLY ${name} ON ${inSchema}.${indexes[name]}`);
  }
}

async function unbuilt(client: Client, schema: string, indexes: Indexes): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT name FROM unnest($2::text[]) name WHERE NOT EXISTS (
       SELECT FROM pg_index WHERE indisvalid AND indexrelid = to_regclass(format('%I.%I', $1::text, name)))`,
    [schema, Object.keys(indexes)],
  );
  return rows.map(({ name }) => name);
}
