import * as format from '../formats';
import type { SettingsReader } from '../settings.reader';

export interface LedgerSettings {
  /** `if-new` seeds only a database that has never held a rate or a wallet. */
  readonly demoData: 'on' | 'off' | 'if-new';
  /** How often idle wallets are tidied; 0 turns the sweeper off. */
  readonly sweepIntervalMs: number;
}

export function readLedgerSettings(reader: SettingsReader, isTrial: boolean): LedgerSettings {
  const wantsDemo = reader.read('WALLET_DEMO_DATA', format.flag);
  const unasked = isTrial && wantsDemo === undefined ? 'if-new' : 'off';
  return {
    demoData: wantsDemo ? 'on' : unasked,
    sweepIntervalMs: reader.read('WALLET_SWEEP_INTERVAL_MS', format.integer(0, 86_400_000)) ?? 5000,
  };
}
