import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, errorMessage } from '../common/system-errors';
import type { Configuration } from './configuration';
import { readEnvironmentFile } from './environment';
import { SettingsReader } from './settings.reader';
import { readCredentialSettings } from './subjects/credential.settings';

export function credentialsPath({ dataDirectory }: Configuration): string {
  return join(dataDirectory, 'credentials.env');
}

/**
 * Adds what serving needs. Beside an embedded database, a credential that was not given comes from
 * `credentials.env`. Instances on a shared server must agree on theirs, so none is made up there.
 */
export function withCredentials(configuration: Configuration): Configuration {
  const { databaseUrl, serviceKeys, adminTokens } = configuration;
  if (databaseUrl && serviceKeys.length === 0) {
    throw new Error(
      'WALLET_SERVICE_KEY is required when DATABASE_URL is set; make one with: openssl rand -hex 24',
    );
  }
  if (databaseUrl || (serviceKeys.length > 0 && adminTokens.length > 0)) return configuration;

  const path = credentialsPath(configuration);
  try {
    if (!fs.existsSync(path)) createCredentials(path);
    const stored = readEnvironmentFile(path);
    const reader = new SettingsReader({
      WALLET_SERVICE_KEY: serviceKeys.join() || stored?.WALLET_SERVICE_KEY,
      WALLET_ADMIN_TOKEN: adminTokens.join() || stored?.WALLET_ADMIN_TOKEN,
      WALLET_METRICS_TOKEN: configuration.metricsTokens.join(),
    });
    if (!reader.has('WALLET_SERVICE_KEY')) reader.refuse('WALLET_SERVICE_KEY is missing');
    const credentials = readCredentialSettings(reader);
    reader.finish();
    return { ...configuration, ...credentials };
  } catch (error) {
    throw new Error(`Cannot use ${path}: ${errorMessage(error)}`, { cause: error });
  }
}

function createCredentials(path: string): void {
  const secret = () => randomBytes(24).toString('hex');
  const text = `WALLET_SERVICE_KEY=svc_${secret()}\nWALLET_ADMIN_TOKEN=adm_${secret()}\n`;
  const draft = `${path}.new-${randomBytes(6).toString('hex')}`;
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  fs.writeFileSync(draft, text, { mode: 0o600, flag: 'wx', flush: true });
  try {
    // A link appears whole and never replaces: of two first starts, both read the winner's file.
    fs.linkSync(draft, path);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    fs.rmSync(draft);
  }
}
