import { noSuch, refuse, type Rule, type WalletCommand } from '../rule';

export interface SetSuspension extends WalletCommand<'setSuspension'> {
  readonly suspended: boolean;
}

export const setSuspension: Rule<SetSuspension> = {
  // A mistyped user id must not look like a wallet that was stopped.
  decide: (wallet, { suspended }) =>
    wallet.exists ? { postings: [], suspended } : refuse(noSuch('wallet')),
};
