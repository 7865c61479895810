import { setTimeout as sleep } from 'node:timers/promises';
import { migrations } from '../../migrations';
import { logger } from '../common/logger';
import { errorMessage } from '../common/system-errors';
import type { DatabaseLocation } from '../config/subjects/database.settings';
import { type Connection, Server } from './connection/server';
import { isContention, serverError } from './failures';
import { applyMigrations } from './schema/apply-migrations';
import { buildIndexes } from './schema/build-indexes';
import { inLongTransaction } from './schema/long-transaction';

const PATIENCE_MINUTES = 10;
const PAUSE_MS = { first: 500, longest: 5000 };

const LOCK_HOLDERS = `
  SELECT DISTINCT pid, application_name FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'relation' AND granted AND datname = current_database()
    AND pid <> pg_backend_pid() AND coalesce(xact_start < now() - interval '0.5 seconds', true) LIMIT 10`;

/**
 * Brings the schema up to date while other instances serve, and returns the migrations it applied.
 * Their SQL applies whole or not at all; their large indexes are built afterwards.
 */
export function migrate(location: DatabaseLocation, { allowsAnotherLedger = false } = {}) {
  const server = new Server(location.databaseUrl);
  return server.visit(async (connection) => {
    const { majorVersion, encoding } = connection.facts;
    if (majorVersion < 15) {
      throw new Error(`The wallet needs PostgreSQL 15 or later; this is ${majorVersion}`);
    }
    if (encoding !== 'UTF8') {
      throw new Error(`The wallet needs a UTF8 database; this one is ${encoding}`);
    }

    const { schema, applied, isAhead } = await untilLocksAreFree(connection, () =>
      applyMigrations(connection.client, location.databaseSchema, allowsAnotherLedger),
    ).catch(explainNameClash);
    // A newer release has its own idea of the indexes.
    if (!isAhead) {
      const indexes = migrations.flatMap((Migration) =>
        Object.entries(new Migration().concurrentIndexes),
      );
      await buildIndexes(server, connection, schema, Object.fromEntries(indexes));
    }
    return applied;
  });
}

async function untilLocksAreFree<Result>(connection: Connection, attempt: () => Promise<Result>) {
  const deadlineMs = performance.now() + PATIENCE_MINUTES * 60_000;
  for (let pauseMs = PAUSE_MS.first; ; pauseMs = Math.min(2 * pauseMs, PAUSE_MS.longest)) {
    try {
      return await inLongTransaction(connection, attempt);
    } catch (error) {
      if (!isContention(error)) throw error;
      if (performance.now() > deadlineMs) {
        const problem = `Other sessions kept its tables locked for ${PATIENCE_MINUTES} minutes`;
        throw new Error(`${problem}. Nothing was changed`, { cause: error });
      }
    }
    const { rows: holders } = await connection.client.query(LOCK_HOLDERS);
    logger.warn({ holders }, 'the migration is waiting for a lock');
    await sleep(pauseMs);
  }
}

function explainNameClash(error: unknown): never {
  // A table, or a function, of that name exists.
  if (!['42P07', '42723'].includes(serverError(error)?.code ?? '')) throw error;
  throw new Error(
    `${errorMessage(error)}. If another application shares the database, give a new wallet a ` +
      'schema of its own with WALLET_DATABASE_SCHEMA',
    { cause: error },
  );
}
