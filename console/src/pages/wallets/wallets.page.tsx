import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { WalletPage, WalletSummary } from '../../api/types';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { IncompleteNotice } from '../../ui/incomplete.notice';
import { WalletLink } from '../../ui/links';
import { Badge } from '../../ui/notice';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Time } from '../../ui/values';

export function WalletsPage() {
  const [prefix] = useParameter('prefix');
  const [status, setStatus] = useParameter('status');
  const wallets = useList<WalletSummary, WalletPage>(
    withQuery('/wallets', { prefix, ...(status && { [status]: true }) }),
  );
  return (
    <Page title="Wallets" summary="One for each user, in the order of their ids.">
      <div className="row filters">
        <Filter label="User id starts with" name="prefix" />
        <SelectField
          label="Status"
          options={{ '': 'Any', in_debt: 'In debt', suspended: 'Suspended' }}
          value={status}
          onChange={setStatus}
        />
      </div>
      <IncompleteNotice
        what="list"
        userIds={wallets.pages.flatMap((page) => page.damaged_user_ids)}
      />
      <div>
        <PagedTable
          list={wallets}
          what="the wallets"
          empty={prefix || status ? 'No wallet matches.' : 'No user has had credits yet.'}
          keyOf={(wallet) => wallet.user_id}
          columns={[
            {
              title: 'User',
              cell: (wallet) => (
                <div className="row">
                  <WalletLink userId={wallet.user_id} />
                  <WalletBadges {...wallet} />
                </div>
              ),
            },
            { title: 'Created', cell: (wallet) => <Time value={wallet.created_at} /> },
            { title: 'Held', kind: 'credits', amount: (wallet) => wallet.held || null },
            { title: 'Balance', kind: 'credits', amount: (wallet) => wallet.balance },
          ]}
        />
      </div>
    </Page>
  );
}

export function WalletBadges({ suspended, balance }: { suspended: boolean; balance: number }) {
  return (
    <>
      {suspended && <Badge tone="warning">Suspended</Badge>}
      {balance < 0 && <Badge tone="danger">In debt</Badge>}
    </>
  );
}
