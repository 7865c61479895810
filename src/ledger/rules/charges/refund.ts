import { formatCredits } from '../../../common/amounts';
import type { Reach } from '../../origin';
import type { Pointer, Wallet } from '../../wallet';
import { isOfAnotherProduct, refusalIn, withinLimit, withinReach } from '../checks';
import { digestKey } from '../digests';
import {
  badField,
  KEY_MISMATCH,
  post,
  refusal,
  refuse,
  type Rule,
  type WalletCommand,
} from '../rule';
import { sliceShares } from '../shares';

export interface Refund extends WalletCommand<'refund'> {
  readonly charge: { readonly transactionId: string } | { readonly idempotencyKey: string };
  /** Absent for all that is left of the charge. */
  readonly amountMicros?: bigint;
  readonly reason?: string;
  readonly reach?: Reach;
}

const NOT_A_CHARGE = badField(
  'not_a_charge',
  'transaction_id',
  'must name a deduct: nothing else can be refunded',
);

function chargeOf(wallet: Wallet, { charge }: Refund): Pointer {
  return 'transactionId' in charge
    ? charge.transactionId
    : wallet.key(digestKey('deduct', charge.idempotencyKey))?.sequence;
}

export const refund: Rule<Refund> = {
  needs: (command, wallet) => ({
    keys:
      'idempotencyKey' in command.charge
        ? [digestKey('deduct', command.charge.idempotencyKey)]
        : [],
    entries: [chargeOf(wallet, command)],
  }),

  decide(wallet, command) {
    const lookup = withinReach(wallet.entry(chargeOf(wallet, command)), command.reach, 'charge');
    if ('refusal' in lookup) return lookup;
    const charge = lookup.found;
    if (charge.type !== 'deduct') return refuse(NOT_A_CHARGE);

    const leftMicros = -charge.amountMicros - wallet.refundedMicros(charge.sequence);
    const amountMicros = command.amountMicros ?? leftMicros;
    if (leftMicros === 0n) return refuse(refusal('already_refunded'));
    if (amountMicros > leftMicros) {
      const message = `Only ${formatCredits(leftMicros)} credits of this charge are left to refund`;
      return refuse(refusal('refund_exceeds_charge', { param: 'credits', message }));
    }
    return withinLimit(
      wallet,
      post({
        type: 'refund',
        amountMicros,
        // Last spent, first returned: the wallet ends as if the charge had been that much smaller.
        shares: sliceShares(charge.shares ?? [], leftMicros - amountMicros, leftMicros),
        feature: charge.feature,
        product: charge.product,
        member: charge.member,
        relatedSequence: charge.sequence,
        reason: command.reason,
      }),
    );
  },

  meaning: ({ charge, amountMicros, reason }) => [
    'transactionId' in charge ? `id ${charge.transactionId}` : `key ${charge.idempotencyKey}`,
    amountMicros,
    reason,
  ],

  // A refund's entry carries its charge's product and feature.
  reviewKey(wallet, { sequence }, { reach }) {
    const earlier = wallet.entry(sequence);
    if (isOfAnotherProduct(earlier, reach)) return KEY_MISMATCH;
    return refusalIn(withinReach(earlier, reach, 'charge'));
  },
};
