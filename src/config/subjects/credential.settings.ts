import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface CredentialSettings {
  readonly serviceKeys: readonly string[];
  readonly adminTokens: readonly string[];
  readonly metricsTokens: readonly string[];
}

export function readCredentialSettings(reader: SettingsReader): CredentialSettings {
  const serviceKeys = reader.read('WALLET_SERVICE_KEY', format.listOf(format.credential)) ?? [];
  const adminTokens = reader.read('WALLET_ADMIN_TOKEN', format.listOf(format.credential)) ?? [];
  if (serviceKeys.some((key) => adminTokens.includes(key))) {
    reader.refuse('WALLET_ADMIN_TOKEN must differ from WALLET_SERVICE_KEY, which products hold');
  }
  const metricsTokens = reader.read('WALLET_METRICS_TOKEN', format.listOf(format.credential)) ?? [];
  if ([...serviceKeys, ...adminTokens].some((secret) => metricsTokens.includes(secret))) {
    reader.refuse(
      'WALLET_METRICS_TOKEN must differ from WALLET_SERVICE_KEY and WALLET_ADMIN_TOKEN',
    );
  }
  return { serviceKeys, adminTokens, metricsTokens };
}
