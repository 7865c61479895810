import { useState } from 'react';
import { call } from '../../api/client';
import type { Posted } from '../../api/types';
import { formatCredits, readAmount, showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { AmountField, SelectField } from '../../ui/fields';
import { walletPath } from '../../ui/links';
import { UnsettledWarning } from '../stripe/unsettled.warning';
import { BalancePreview, excessFault, useOpeningBalance } from './balance.preview';

export function AdjustDialog(props: { userId: string; startsAsDebit?: boolean }) {
  const { userId, startsAsDebit } = props;
  const balance = useOpeningBalance(userId);
  const [direction, setDirection] = useState(startsAsDebit ? 'remove' : 'add');
  const [credits, setCredits] = useState('');
  const isDebit = direction === 'remove';
  const micros = readAmount(credits);
  const changeMicros = micros && (isDebit ? -micros : micros);
  return (
    <ActionDialog
      title={`Adjust the balance of ${userId}`}
      confirm={isDebit ? 'Remove credits' : 'Add credits'}
      isDestructive={isDebit}
      isReady={balance.isSuccess}
      preview={<BalancePreview balance={balance} changeMicros={changeMicros} />}
      act={async ({ reason, idempotencyKey }) => {
        const { balanceAfter } = await call<Posted>('POST', `${walletPath(userId)}/adjustments`, {
          credits: formatCredits(changeMicros!),
          reason,
          idempotency_key: idempotencyKey,
        });
        return `${isDebit ? 'Removed' : 'Added'} ${showCredits(micros!)} credits. The balance is ${showCredits(balanceAfter)}.`;
      }}
    >
      <div className="pair">
        <AmountField
          label="Credits"
          fault={
            isDebit && balance.isSuccess
              ? excessFault(micros, balance.data, 'the balance')
              : undefined
          }
          value={credits}
          onChange={setCredits}
        />
        <SelectField
          label="Direction"
          options={{ add: 'Add', remove: 'Remove' }}
          value={direction}
          onChange={setDirection}
        />
      </div>
      {isDebit && (
        <p className="muted">
          Credits that never expire go first, so this corrects a grant without an expiry: if 500
          went out where 50 was meant, remove 450. For a grant that expires, use Void.
        </p>
      )}
      {!isDebit && <UnsettledWarning userId={userId} />}
    </ActionDialog>
  );
}
