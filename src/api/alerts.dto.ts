import { toCredits } from '../common/amounts';
import type { Settings } from '../config/settings';

export class Alerts {
  /** The wallet's own threshold. */
  low_balance!: number | null;

  /** `WALLET_LOW_BALANCE`, which applies while the wallet has none. */
  default_low_balance!: number | null;
}

const orNull = (micros?: bigint) => (micros === undefined ? null : toCredits(micros));

export function toAlerts(ownMicros: bigint | undefined, { lowBalanceMicros }: Settings): Alerts {
  return { low_balance: orNull(ownMicros), default_low_balance: orNull(lowBalanceMicros) };
}
