import type { News } from '../../events';
import type { Rule, WalletCommand } from '../rule';

export interface Announce extends WalletCommand<'announce'> {
  readonly news: News;
}

/** An event that moves no credits, in its place among the wallet's others. */
export const announce: Rule<Announce> = {
  decide: (_wallet, { news }) => ({ postings: [], news: [news] }),
};
