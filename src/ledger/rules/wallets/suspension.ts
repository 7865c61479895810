import { noSuch, post, refuse, type Rule, type WalletCommand } from '../rule';

export interface SetSuspension extends WalletCommand<'setSuspension'> {
  readonly suspended: boolean;
}

export const setSuspension: Rule<SetSuspension> = {
  decide(wallet, { suspended }) {
    // A mistyped user id must not look like a wallet that was stopped.
    if (!wallet.exists) return refuse(noSuch('wallet'));
    if (wallet.suspended === suspended) return post();
    const type = suspended ? 'wallet.suspended' : 'wallet.resumed';
    return { postings: [], suspended, news: [{ type }] };
  },
};
