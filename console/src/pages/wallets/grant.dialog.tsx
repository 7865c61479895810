import { useState } from 'react';
import { call } from '../../api/client';
import type { Granted } from '../../api/types';
import { formatCredits, readAmount, showCredits } from '../../format/credits';
import { readLocalTime } from '../../format/times';
import { ActionDialog } from '../../ui/action.dialog';
import { AmountField, TimeField } from '../../ui/fields';
import { walletPath } from '../../ui/links';
import { UnsettledWarning } from '../stripe/unsettled.warning';
import { BalancePreview, useOpeningBalance } from './balance.preview';

export function GrantDialog({ userId }: { userId: string }) {
  const balance = useOpeningBalance(userId);
  const [credits, setCredits] = useState('');
  const [expiry, setExpiry] = useState('');
  const micros = readAmount(credits);
  return (
    <ActionDialog
      title={`Grant credits to ${userId}`}
      confirm="Grant credits"
      isReady={balance.isSuccess}
      preview={<BalancePreview balance={balance} changeMicros={micros} />}
      act={async ({ reason, idempotencyKey }) => {
        const { granted, balanceAfter } = await call<Granted>(
          'POST',
          `${walletPath(userId)}/grants`,
          {
            credits: formatCredits(micros!),
            expires_at: readLocalTime(expiry),
            reason,
            idempotency_key: idempotencyKey,
          },
        );
        return `Granted ${showCredits(granted)} credits. The balance is ${showCredits(balanceAfter)}.`;
      }}
    >
      <AmountField label="Credits" value={credits} onChange={setCredits} />
      <TimeField
        label="Expires"
        hint="Leave it empty for credits that never expire."
        value={expiry}
        onChange={setExpiry}
      />
      <UnsettledWarning userId={userId} />
    </ActionDialog>
  );
}
