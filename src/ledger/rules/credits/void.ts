import type { Share, Wallet } from '../../wallet';
import {
  badField,
  noSuch,
  post,
  type Posting,
  refuse,
  type Rule,
  type WalletCommand,
} from '../rule';
import { expiryOf } from './expiry';

export interface VoidGrant extends WalletCommand<'voidGrant'> {
  readonly transactionId: string;
  readonly reason: string;
}

/** Every charge reads the list. Credits that return to a forgotten grant can be voided again. */
const MAX_REMEMBERED = 100;

const NOT_AN_EXPIRING_GRANT = badField(
  'not_an_expiring_grant',
  'transaction_id',
  'must name a grant that expires; take other credits back with an adjustment',
);

export const isVoided = ({ terms }: Wallet, { grantSequence }: Share): boolean =>
  terms.voidedGrants?.some(([sequence]) => sequence === grantSequence) ?? false;

/** The reason is what tells a void from an expiry. */
export const voidOf = (left: Share, reason = 'Returned to a voided grant'): Posting => ({
  ...expiryOf(left),
  reason,
});

/** An allowance that is raised pays into its period's grant, which is then live again. */
export const withoutVoid = ({ terms }: Wallet, { grantSequence }: Share) => ({
  ...terms,
  voidedGrants: terms.voidedGrants?.filter(([sequence]) => sequence !== grantSequence),
});

/** Ends a grant early. What is held or spent of it stays so, and is voided if it returns. */
export const voidGrant: Rule<VoidGrant, { isNew: boolean }> = {
  needs: ({ transactionId }, wallet) => ({
    entries: [transactionId],
    grant: wallet.entry(transactionId)?.shares?.[0]?.grantSequence,
  }),

  decide(wallet, { transactionId, reason }, nowMs) {
    const entry = wallet.entry(transactionId);
    if (!entry) return refuse(noSuch('grant'));
    const granted = entry.type === 'grant' ? entry.shares?.[0] : undefined;
    if (!granted) return refuse(NOT_AN_EXPIRING_GRANT);
    const { grantSequence, expiresAtMs } = granted;
    if (expiresAtMs <= nowMs || isVoided(wallet, granted)) return post();

    const left = wallet.grant(grantSequence);
    const others = wallet.terms.voidedGrants?.filter(([, endMs]) => endMs > nowMs) ?? [];
    const voidedGrants = [...others, [grantSequence, expiresAtMs] as const].slice(-MAX_REMEMBERED);
    return { postings: left ? [voidOf(left, reason)] : [], terms: { voidedGrants }, memo: {} };
  },

  answer: (_wallet, { memo }) => ({ isNew: memo !== undefined }),
};
