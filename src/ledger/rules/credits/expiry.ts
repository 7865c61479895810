import { toCredits } from '../../../common/amounts';
import { formatTime } from '../../../common/times';
import type { News } from '../../events';
import type { Share } from '../../wallet';
import { post, type Posting, type Rule, type WalletCommand } from '../rule';

/** The entry that ends these credits of a grant. */
export function expiryOf(left: Share): Posting {
  const { micros, grantSequence: relatedSequence } = left;
  return { type: 'expiry', amountMicros: -micros, shares: [left], relatedSequence };
}

export function newsOfGrant(type: 'grant.expiring' | 'grant.expired', left: Share): News {
  const data = { credits: toCredits(left.micros), expires_at: formatTime(left.expiresAtMs) };
  return { type, data };
}

export interface AnnounceExpiry extends WalletCommand<'announceExpiry'> {
  readonly grantSequence: number;
}

/** Sent by the sweeper for a notice that is due. Using the notice up makes it happen once. */
export const announceExpiry: Rule<AnnounceExpiry> = {
  needs: ({ grantSequence }) => ({ notice: grantSequence, grant: grantSequence }),

  decide(wallet, { grantSequence }) {
    if (!wallet.hasNotice(grantSequence)) return post();
    const left = wallet.grant(grantSequence);
    return {
      postings: [],
      notice: { grantSequence, expiresAtMs: undefined },
      news: left ? [newsOfGrant('grant.expiring', left)] : [],
    };
  },
};
