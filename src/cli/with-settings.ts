import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { logger } from '../common/logger';
import { errorMessage } from '../common/system-errors';
import { type Configuration, readConfiguration } from '../config/configuration';
import { loadEnvironment } from '../config/environment';
import type { Settings } from '../config/settings';
import { databaseAddress, warningsAbout } from '../database/connection/describe-url';
import { startEmbeddedPostgres } from '../database/embedded/embedded-postgres';

/** `database` says which one it is, for people, and holds no secret. */
type Work<Result> = (settings: Settings, database: string) => Promise<Result>;

/** Gives a command its settings, for work on a database that already exists. */
export async function withSettings<Result>(work: Work<Result>): Promise<Result> {
  const configuration = readConfiguration(loadEnvironment());
  const { databaseUrl, dataDirectory } = configuration;
  // Run from the wrong folder, `verify` must not vouch for a new and empty database.
  if (!databaseUrl && !existsSync(join(dataDirectory, 'postgres'))) {
    throw new Error(
      `There is no database in ${dataDirectory}. Set WALLET_DATA_DIR or DATABASE_URL.`,
    );
  }
  return withDatabase(configuration, work);
}

/** Completes the settings. Without `DATABASE_URL`, the embedded database runs around the work. */
export async function withDatabase<Result>(
  configuration: Configuration,
  work: Work<Result>,
): Promise<Result> {
  const { databaseUrl, dataDirectory, embeddedBuild, ...settings } = configuration;
  logger.level = settings.logLevel;
  if (databaseUrl) {
    for (const warning of warningsAbout(databaseUrl))
      console.error(`universal-wallet: warning: ${warning}`);
    return work({ ...settings, databaseUrl }, databaseAddress(databaseUrl));
  }

  const embedded = await startEmbeddedPostgres(dataDirectory, embeddedBuild);
  try {
    const database = `embedded ${embedded.description}, in ${dataDirectory}`;
    return await work({ ...settings, databaseUrl: embedded.url }, database);
  } finally {
    await embedded.release();
  }
}

/** For `catch`: says what was being done, and to which database. */
export function failedTo(action: string, { databaseUrl }: Settings) {
  return (error: unknown): never => {
    const address = databaseAddress(databaseUrl);
    throw new Error(`Cannot ${action} the database at ${address}: ${errorMessage(error)}`, {
      cause: error,
    });
  };
}
