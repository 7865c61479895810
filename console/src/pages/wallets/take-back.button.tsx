import { useResource } from '../../api/queries';
import type { StaffTransaction, WalletDetail } from '../../api/types';
import { walletPath } from '../../ui/links';
import { DialogButton } from '../../ui/overlays';
import { AdjustDialog } from './adjust.dialog';
import { VoidDialog } from './void.dialog';

/** Corrects a grant: by a void if it expires, and otherwise by a debit. */
export function TakeBackButton({ grant }: { grant: StaffTransaction }) {
  const { user_id: userId, id, expires_at: expiresAt } = grant;
  const wallet = useResource<WalletDetail>(walletPath(userId)).data;
  const live = wallet?.grants.find(({ transaction_id }) => transaction_id === id);
  if (live) {
    return <DialogButton dialog={<VoidDialog userId={userId} grant={live} />}>Void</DialogButton>;
  }
  const debit = <AdjustDialog userId={userId} startsAsDebit />;
  return !expiresAt && <DialogButton dialog={debit}>Take credits back</DialogButton>;
}
