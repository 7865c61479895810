import { Link } from 'react-router';
import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { WalletDetail } from '../../api/types';
import { showCredits, sumOf } from '../../format/credits';
import { useHasRole } from '../../session/staff.context';
import { useAddressedUserId, walletPath } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { Notice } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { Facts, Time } from '../../ui/values';
import { AutoTopupPanel } from '../stripe/auto-topup.panel';
import { AdjustDialog } from './adjust.dialog';
import { EraseDialog } from './erase.dialog';
import { GrantDialog } from './grant.dialog';
import { History } from './history';
import { Limits } from './limits/limits';
import { Grants, Holds, Payments } from './holdings';
import { Refusals } from './refusals';
import { SimilarWallets } from './similar.wallets';
import { SuspensionDialog } from './suspension.dialog';
import { WalletBadges } from './wallets.page';

const parent = <Link to="/wallets">Wallets</Link>;

export function WalletPage() {
  const userId = useAddressedUserId();
  const query = useResource<WalletDetail>(walletPath(userId));
  const current = query.isSuccess ? query.data : undefined;
  return (
    <Page
      title={userId}
      parent={parent}
      badge={current && <WalletBadges {...current} />}
      actions={current && <Actions wallet={current} />}
    >
      <Loaded query={query} what="this wallet">
        {(wallet) => (
          <>
            <Standing wallet={wallet} />
            {wallet.exists && <Refusals userId={userId} />}
            <Payments payments={wallet.payments} />
            <AutoTopupPanel userId={userId} />
            {wallet.holds.length + wallet.grants.length > 0 && (
              <div className="halves">
                <Holds wallet={wallet} />
                <Grants wallet={wallet} />
              </div>
            )}
            {wallet.exists && <Limits userId={userId} />}
            {wallet.exists && <History userId={userId} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Actions({ wallet }: { wallet: WalletDetail }) {
  const isSupport = useHasRole('support');
  const isAdmin = useHasRole('admin');
  return (
    <>
      <Link className="aside" to={withQuery('/audit', { user_id: wallet.user_id })}>
        Audit log
      </Link>
      <Link className="aside" to={withQuery('/export', { user_id: wallet.user_id })}>
        Export
      </Link>
      {isAdmin && (wallet.exists || wallet.payments.length > 0) && (
        <DialogButton dialog={<EraseDialog wallet={wallet} />}>Erase</DialogButton>
      )}
      {isSupport && wallet.exists && (
        <DialogButton dialog={<SuspensionDialog wallet={wallet} />}>
          {wallet.suspended ? 'Resume' : 'Suspend'}
        </DialogButton>
      )}
      {isAdmin && (
        <DialogButton dialog={<GrantDialog userId={wallet.user_id} />}>Grant credits</DialogButton>
      )}
      {isSupport && (
        <DialogButton
          className={wallet.exists ? 'primary' : undefined}
          dialog={<AdjustDialog userId={wallet.user_id} />}
        >
          Adjust balance
        </DialogButton>
      )}
    </>
  );
}

function Standing({ wallet }: { wallet: WalletDetail }) {
  if (!wallet.exists) {
    return (
      <Notice tone="warning">
        <strong>No wallet has this id</strong>
        <p>
          This user has never had credits. Check the id: it is case-sensitive, and need not be an
          e-mail address. Credits added here make a new wallet, which only this exact id can spend.
        </p>
        <SimilarWallets userIds={wallet.similar_user_ids} />
      </Notice>
    );
  }
  const expiringMicros = sumOf(wallet.expiring, 'credits');
  return (
    <Facts
      look="figures"
      facts={{
        Balance: (
          <>
            {showCredits(wallet.balance)}
            <small>credits to spend</small>
          </>
        ),
        Expiring: (
          <>
            {showCredits(expiringMicros)}
            <small>part of the balance</small>
          </>
        ),
        Held: (
          <>
            {showCredits(wallet.held)}
            <small>reserved for work in progress</small>
          </>
        ),
        Created: wallet.created_at && <Time value={wallet.created_at} />,
      }}
    />
  );
}
