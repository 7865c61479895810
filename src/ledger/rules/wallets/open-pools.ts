import { post, type Rule, type WalletCommand } from '../rule';

/** Saves a wallet as it is. One that only 1.0.0 has written gets its pools, as on any first write. */
export const openPools: Rule<WalletCommand<'openPools'>> = {
  decide: ({ exists, suspended }) => (exists ? { postings: [], suspended } : post()),
};
