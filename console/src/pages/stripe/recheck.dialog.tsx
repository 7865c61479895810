import { useState } from 'react';
import { call } from '../../api/client';
import type { RecheckedPayment } from '../../api/types';
import { showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { TextField } from '../../ui/fields';

const FINDINGS: Record<RecheckedPayment['status'], string> = {
  open: 'The buyer has not finished this checkout, so nothing was paid.',
  pending: 'The bank has not sent the money yet. The credits will come with it.',
  failed: 'This was never paid.',
  skipped: 'This was paid before the wallet took over, so it was not credited.',
  credited: 'The wallet already has what this payment is worth.',
};

function describe({ moved, status, user_id }: RecheckedPayment): string {
  if (moved === 0) return FINDINGS[status];
  const credits = `${showCredits(Math.abs(moved))} credits`;
  return moved > 0 ? `Added ${credits} to ${user_id}.` : `Took ${credits} back from ${user_id}.`;
}

export function RecheckDialog({ stripeId = '' }: { stripeId?: string }) {
  const [id, setId] = useState(stripeId);
  return (
    <ActionDialog
      title="Recheck a payment"
      confirm="Recheck payment"
      act={async ({ reason }) =>
        describe(
          await call<RecheckedPayment>('POST', '/payments/recheck', {
            stripe_id: id.trim(),
            reason,
          }),
        )
      }
    >
      <p>
        The wallet reads the payment from Stripe, and brings its credits to what it is worth now. It
        does not know of credits that staff added by hand in its place.
      </p>
      <TextField
        label="Stripe id"
        hint="Of the checkout (cs_…), the payment (pi_…) or its charge (ch_…)."
        required
        value={id}
        onChange={setId}
      />
    </ActionDialog>
  );
}
