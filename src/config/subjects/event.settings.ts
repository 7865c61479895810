import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface EventSettings {
  /** The low-balance threshold of a wallet that has none of its own. */
  readonly lowBalanceMicros?: bigint;
  /** The private, loopback and link-local networks in which an endpoint may be. */
  readonly endpointNetworks: readonly format.Subnet[];
}

export function readEventSettings(reader: SettingsReader): EventSettings {
  return {
    lowBalanceMicros: reader.read('WALLET_LOW_BALANCE', format.credits),
    endpointNetworks: reader.read('WALLET_ENDPOINT_NETWORKS', format.listOf(format.subnet)) ?? [],
  };
}
