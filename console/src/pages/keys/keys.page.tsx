import { useList } from '../../api/queries';
import type { ListedKey } from '../../api/types';
import { showTime } from '../../format/times';
import { useHasRole } from '../../session/staff.context';
import { Badge } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { Named, Time } from '../../ui/values';
import { KeyStatusButtons } from './key-status.dialog';
import { NewKeyDialog } from './new-key.dialog';

export function KeysPage() {
  const keys = useList<ListedKey>('/keys');
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Keys"
      summary="Each product calls the wallet with a key of its own, limited to what it needs."
      actions={
        isAdmin && (
          <DialogButton className="primary" dialog={<NewKeyDialog />}>
            Create key
          </DialogButton>
        )
      }
    >
      <div>
        <PagedTable
          list={keys}
          what="the keys"
          empty="No product has a key of its own yet. WALLET_SERVICE_KEY is not listed here."
          keyOf={(key) => key.id}
          columns={[
            {
              title: 'Product',
              cell: (key) => (
                <Named name={key.product}>
                  <code>{key.prefix}…</code>
                </Named>
              ),
            },
            { title: 'Status', cell: (key) => <KeyStatus status={key.status} /> },
            { title: 'Scopes', cell: (key) => key.scopes.join(', ') },
            { title: 'Features', cell: (key) => <code>{key.features.join(', ')}</code> },
            {
              title: 'Last used',
              cell: ({ last_used_at: usedAt, created_at: createdAt }) => (
                <div>
                  {usedAt ? <Time value={usedAt} /> : 'No use seen'}
                  <small>Created {showTime(createdAt)}</small>
                </div>
              ),
            },
            isAdmin && {
              title: 'Actions',
              kind: 'actions',
              cell: (key) => <KeyStatusButtons productKey={key} />,
            },
          ]}
        />
      </div>
    </Page>
  );
}

function KeyStatus({ status }: { status: string }) {
  if (status === 'active') return <Badge tone="good">Active</Badge>;
  return status === 'suspended' ? <Badge tone="warning">Suspended</Badge> : <Badge>Revoked</Badge>;
}
