import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { call, withQuery } from '../../api/client';
import type { Refunded, RefundPreview, StaffTransaction } from '../../api/types';
import { formatCredits, microsOf, readAmount, showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { AmountField } from '../../ui/fields';
import { walletPath } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { DialogButton } from '../../ui/overlays';
import { Time } from '../../ui/values';
import { BalancePreview, excessFault, useOpeningBalance } from './balance.preview';
import { refundableMicros } from './transaction.words';

/** Nothing, unless the transaction is a charge with something left to give back. */
export function RefundButton({
  charge,
  className,
}: {
  charge: StaffTransaction;
  className?: string;
}) {
  if (refundableMicros(charge) === 0n) return null;
  return (
    <DialogButton className={className} dialog={<RefundDialog charge={charge} />}>
      Refund
    </DialogButton>
  );
}

/** What an ended grant would take back. Like the balance, read once: a retry must not count twice. */
function useExpiringPart(charge: StaffTransaction, micros = 0n) {
  const query = { transaction_id: charge.id, credits: formatCredits(micros) };
  const path = withQuery(`${walletPath(charge.user_id)}/refund-preview`, query);
  const isRefundable = micros > 0n && micros <= refundableMicros(charge);
  return useQuery({
    queryKey: [path, useId()],
    queryFn: async () =>
      isRefundable ? microsOf((await call<RefundPreview>('GET', path)).expired) : 0n,
    staleTime: 'static',
  });
}

function RefundDialog({ charge }: { charge: StaffTransaction }) {
  const balance = useOpeningBalance(charge.user_id);
  const leftMicros = refundableMicros(charge);
  const [credits, setCredits] = useState(formatCredits(leftMicros));
  const micros = readAmount(credits);
  const expiring = useExpiringPart(charge, micros);
  return (
    <ActionDialog
      title="Refund a charge"
      confirm="Refund credits"
      isReady={balance.isSuccess && expiring.isSuccess}
      preview={
        <Loaded query={expiring} what="the preview">
          {(expiredMicros) => (
            <BalancePreview balance={balance} changeMicros={micros} expiredMicros={expiredMicros} />
          )}
        </Loaded>
      }
      act={async ({ reason, idempotencyKey }) => {
        const { refunded, balanceAfter } = await call<Refunded>(
          'POST',
          `${walletPath(charge.user_id)}/refunds`,
          {
            transaction_id: charge.id,
            credits: formatCredits(micros!),
            reason,
            idempotency_key: idempotencyKey,
          },
        );
        return `Refunded ${showCredits(refunded)} credits. The balance is ${showCredits(balanceAfter)}.`;
      }}
    >
      <p>
        <strong>{charge.user_id}</strong> was charged {showCredits(-charge.credits)} for{' '}
        <code>{charge.feature}</code> on <Time value={charge.created_at} />.
      </p>
      <AmountField
        label="Credits"
        hint="They go back to the wallet, not to a card. Any that came from a grant that has since ended expire at once."
        fault={excessFault(micros, leftMicros, 'what is left of the charge')}
        value={credits}
        onChange={setCredits}
      />
    </ActionDialog>
  );
}
