import { errorMessage } from '../../common/system-errors';
import { parseDatabaseUrl } from '../database-url';
import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export const DEFAULT_CONNECTIONS = 18;

/** Where the ledger is. */
export interface DatabaseLocation {
  readonly databaseUrl: string;
  /** When absent, the schema that has the ledger. */
  readonly databaseSchema?: string;
}

export interface DatabaseSettings extends DatabaseLocation {
  readonly databaseConnections?: number;
  readonly ledgerTimeoutMs: number;
}

const schemaName: format.Format<string> = {
  expected: 'a name of up to 63 letters, digits, _ and -, that does not start with pg_',
  parse: (text) => (/^(?!pg_)[\w-]{1,63}$/.test(text) ? text : undefined),
};

export function readDatabaseSettings(reader: SettingsReader, isProduction: boolean) {
  // A secret that failed to arrive must not turn into a new, embedded ledger.
  if (isProduction && reader.isBlank('DATABASE_URL')) {
    reader.refuse(
      'DATABASE_URL is present but empty. Give it a value, or remove it to use the embedded database',
    );
  }
  const connections = format.integer(2, 1000);
  return {
    databaseUrl: readUrl(reader),
    databaseSchema: reader.read('WALLET_DATABASE_SCHEMA', schemaName),
    databaseConnections:
      reader.read('WALLET_DATABASE_CONNECTIONS', connections) ?? DEFAULT_CONNECTIONS,
    ledgerTimeoutMs: reader.read('WALLET_LEDGER_TIMEOUT_MS', format.integer(1, 3_600_000)) ?? 5000,
  };
}

function readUrl(reader: SettingsReader): string | undefined {
  const url = reader.read('DATABASE_URL', format.anyText);
  try {
    if (url) parseDatabaseUrl(url);
  } catch (error) {
    reader.refuse(`DATABASE_URL must be ${errorMessage(error)}`);
  }
  return url;
}
