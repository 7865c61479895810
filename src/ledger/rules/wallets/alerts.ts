import type { Rule, WalletCommand } from '../rule';

export interface SetAlerts extends WalletCommand<'setAlerts'> {
  /** Absent for the installation's default. */
  readonly lowBalanceMicros?: bigint;
}

/** Moving the line crosses nothing: only a balance that moves does. */
export const setAlerts: Rule<SetAlerts> = {
  decide: (wallet, { lowBalanceMicros: micros }) =>
    micros === undefined && !wallet.exists
      ? { postings: [] }
      : {
          postings: [],
          terms: { lowBalanceMicros: micros === undefined ? micros : Number(micros) },
        },
};
