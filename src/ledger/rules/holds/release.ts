import { refusal, refuse, type Rule } from '../rule';
import { giveBack, type HoldCommand, holdNamedBy, reviewHoldKey } from './hold';

export interface Release extends HoldCommand<'release'> {
  /** Given by staff. */
  readonly reason?: string;
}

export const release: Rule<Release> = {
  needs: ({ holdId }) => ({ holds: [holdId] }),

  decide(wallet, command) {
    const lookup = holdNamedBy(wallet, command);
    if ('refusal' in lookup) return lookup;
    const hold = lookup.found;
    // The work was paid for, so there is nothing to give back.
    if (hold.status === 'captured') return refuse(refusal('hold_captured'));
    if (hold.settlement) return { repeat: hold.settlement };
    if (hold.status === 'expired') return { postings: [], hold, settles: true };
    const postings = [{ ...giveBack(hold), reason: command.reason }];
    return { postings, hold: { ...hold, status: 'released' }, settles: true };
  },

  meaning: ({ holdId }) => [holdId],
  reviewKey: reviewHoldKey,
};
