import { call } from '../../api/client';
import type { LiveGrant, Voided } from '../../api/types';
import { microsOf, showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { walletPath } from '../../ui/links';
import { BalancePreview, useOpeningBalance } from './balance.preview';

export function VoidDialog({ userId, grant }: { userId: string; grant: LiveGrant }) {
  const balance = useOpeningBalance(userId);
  return (
    <ActionDialog
      title={`Void a grant to ${userId}`}
      confirm="Void grant"
      isDestructive
      isReady={balance.isSuccess}
      preview={<BalancePreview balance={balance} changeMicros={-microsOf(grant.remaining)} />}
      act={async ({ reason }) => {
        const path = `${walletPath(userId)}/grants/${grant.transaction_id}/void`;
        const { voided, balanceAfter } = await call<Voided>('POST', path, { reason });
        const done =
          voided > 0 ? `Voided ${showCredits(voided)} credits` : 'Nothing is left of the grant';
        return `${done}. The balance is ${showCredits(balanceAfter)}.`;
      }}
    >
      <p>
        Takes back all that is left of this grant of {showCredits(grant.granted)}. What is spent or
        held stays so, and is voided if it comes back. If part of the grant was meant, grant that
        part again.
      </p>
    </ActionDialog>
  );
}
