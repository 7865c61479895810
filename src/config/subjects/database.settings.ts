import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface DatabaseSettings {
  readonly databaseUrl: string;
  readonly ledgerTimeoutMs: number;
}

export function readDatabaseSettings(reader: SettingsReader) {
  return {
    databaseUrl: reader.read('DATABASE_URL', format.url('postgres', 'postgresql')),
    ledgerTimeoutMs: reader.read('WALLET_LEDGER_TIMEOUT_MS', format.integer(1, 3_600_000)) ?? 5000,
  };
}
