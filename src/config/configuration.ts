import { resolve } from 'node:path';
import type { Environment } from './environment';
import * as format from './formats';
import type { Settings } from './settings';
import { SettingsReader } from './settings.reader';
import { readCredentialSettings } from './subjects/credential.settings';
import { readDatabaseSettings } from './subjects/database.settings';
import { readEventSettings } from './subjects/event.settings';
import { readLedgerSettings } from './subjects/ledger.settings';
import { readPaymentSettings } from './subjects/payment.settings';
import { readServerSettings } from './subjects/server.settings';
import { readSsoSettings } from './subjects/sso.settings';

/** What the operator asked for: the settings, before the embedded database fills its part in. */
export interface Configuration extends Omit<Settings, 'databaseUrl'> {
  /** Absent when the database is embedded. */
  readonly databaseUrl?: string;
  readonly dataDirectory: string;
  /** Whose PostgreSQL the embedded database must be. Absent, it is the best that can be had. */
  readonly embeddedBuild?: 'system' | 'conda-forge' | 'npm';
}

/** Checks every setting, and throws an error that names each bad one. */
export function readConfiguration(environment: Environment): Configuration {
  const reader = new SettingsReader(environment);
  const isProduction = environment.NODE_ENV === 'production';
  const database = readDatabaseSettings(reader, isProduction);
  const isTrial = !database.databaseUrl && !isProduction;

  const configuration: Configuration = {
    ...database,
    dataDirectory: resolve(reader.read('WALLET_DATA_DIR', format.anyText) ?? '.wallet-data'),
    embeddedBuild: reader.read(
      'WALLET_EMBEDDED_BUILD',
      format.oneOf('system', 'conda-forge', 'npm'),
    ),
    ...readServerSettings(reader, isProduction),
    ...readCredentialSettings(reader),
    ...readLedgerSettings(reader, isTrial),
    ...readPaymentSettings(reader),
    ...readEventSettings(reader),
    sso: readSsoSettings(reader),
  };
  reader.finish();
  return configuration;
}
