import { call } from '../../api/client';
import type { HoldReleased, OpenHold } from '../../api/types';
import { showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { walletPath } from '../../ui/links';
import { Facts, Time } from '../../ui/values';

export function ReleaseDialog({ userId, hold }: { userId: string; hold: OpenHold }) {
  return (
    <ActionDialog
      title={`Release a hold of ${userId}`}
      confirm="Release hold"
      act={async ({ reason }) => {
        const path = `${walletPath(userId)}/holds/${hold.id}/release`;
        const { released, balanceAfter } = await call<HoldReleased>('POST', path, { reason });
        return `Released ${showCredits(released)} credits. The balance is ${showCredits(balanceAfter)}.`;
      }}
    >
      <Facts
        facts={{
          Held: showCredits(hold.held),
          For: hold.feature,
          Product: hold.product,
          'Ends by itself': <Time value={hold.expires_at} />,
        }}
      />
      <p>
        The credits go back where they came from. If the work is still running, the product can no
        longer charge for it.
      </p>
    </ActionDialog>
  );
}
