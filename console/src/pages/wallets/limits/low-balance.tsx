import { useState } from 'react';
import { call } from '../../../api/client';
import { useResource } from '../../../api/queries';
import type { Alerts } from '../../../api/types';
import { showCredits } from '../../../format/credits';
import { useHasRole } from '../../../session/staff.context';
import { ActionDialog } from '../../../ui/action.dialog';
import { AmountField } from '../../../ui/fields';
import { walletPath } from '../../../ui/links';
import { Loaded } from '../../../ui/loaded';
import { DialogButton } from '../../../ui/overlays';
import { Section } from '../../../ui/page';

/** A wallet's threshold for `balance.low`, on its page. */
export function LowBalance({ userId }: { userId: string }) {
  const path = `${walletPath(userId)}/alerts`;
  const query = useResource<Alerts>(path);
  const isAdmin = useHasRole('admin');
  const current = query.isSuccess ? query.data : undefined;
  const set = current && isAdmin && (
    <DialogButton dialog={<ThresholdDialog path={path} alerts={current} />}>
      Set threshold
    </DialogButton>
  );
  if (current && (current.low_balance ?? current.default_low_balance) === null) {
    return <Section title="No low-balance alert" actions={set} />;
  }
  return (
    <Section title="Low-balance alert" actions={set}>
      <Loaded query={query} what="the threshold">
        {(alerts) => <p className="muted">{describe(alerts)}</p>}
      </Loaded>
    </Section>
  );
}

function describe({ low_balance: own, default_low_balance: usual }: Alerts): string {
  const threshold = own ?? usual;
  if (threshold === null) return 'No low-balance threshold.';
  const source = own === null ? ', the default' : '';
  return `Products are told when the balance falls to ${showCredits(threshold)}${source}.`;
}

function ThresholdDialog({ path, alerts }: { path: string; alerts: Alerts }) {
  const [credits, setCredits] = useState(String(alerts.low_balance ?? ''));
  const usual = alerts.default_low_balance;
  return (
    <ActionDialog
      title="Set the low-balance threshold"
      confirm="Save threshold"
      act={async ({ reason }) => {
        const low_balance = credits === '' ? null : Number(credits);
        return describe(await call('PUT', path, { low_balance, reason }));
      }}
    >
      <AmountField
        label="Credits"
        hint={`Held credits count too. Leave it empty for ${usual === null ? 'none' : `the default, ${showCredits(usual)}`}.`}
        required={false}
        value={credits}
        onChange={setCredits}
      />
    </ActionDialog>
  );
}
