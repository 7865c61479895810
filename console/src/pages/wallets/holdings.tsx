import { Link } from 'react-router';
import type { PaymentBody, WalletDetail } from '../../api/types';
import { useHasRole } from '../../session/staff.context';
import { walletAddress } from '../../ui/links';
import { DialogButton } from '../../ui/overlays';
import { Section } from '../../ui/page';
import { ShortTable, type ShortTableProps } from '../../ui/short-table';
import { Named, Time } from '../../ui/values';
import { usePaymentColumns } from '../stripe/payment.columns';
import { ReleaseDialog } from './release.dialog';
import { VoidDialog } from './void.dialog';

/** With no rows, nothing. */
function ShortList<Row>({ title, ...table }: { title: string } & ShortTableProps<Row>) {
  return (
    table.rows.length > 0 && (
      <Section title={title}>
        <ShortTable {...table} />
      </Section>
    )
  );
}

export function Holds({ wallet }: { wallet: WalletDetail }) {
  const isSupport = useHasRole('support');
  return (
    <ShortList
      title="Open holds"
      rows={wallet.holds}
      keyOf={(hold) => hold.id}
      columns={[
        { title: 'For', cell: (hold) => <Named name={hold.feature} /> },
        { title: 'Expires', cell: (hold) => <Time value={hold.expires_at} /> },
        { title: 'Held', kind: 'credits', amount: (hold) => hold.held },
        isSupport && {
          title: 'Actions',
          kind: 'actions',
          cell: (hold) => (
            <DialogButton dialog={<ReleaseDialog userId={wallet.user_id} hold={hold} />}>
              Release
            </DialogButton>
          ),
        },
      ]}
    />
  );
}

export function Grants({ wallet }: { wallet: WalletDetail }) {
  const isSupport = useHasRole('support');
  return (
    <ShortList
      title="Expiring grants"
      rows={wallet.grants}
      keyOf={(grant) => grant.transaction_id}
      columns={[
        {
          title: 'Grant',
          cell: (grant) => (
            <Link className="name" to={walletAddress(wallet.user_id, grant.transaction_id)}>
              {grant.reason ?? 'Grant'}
            </Link>
          ),
        },
        { title: 'Expires', cell: (grant) => <Time value={grant.expires_at} /> },
        { title: 'Left', kind: 'credits', amount: (grant) => grant.remaining },
        isSupport && {
          title: 'Actions',
          kind: 'actions',
          cell: (grant) => (
            <DialogButton dialog={<VoidDialog userId={wallet.user_id} grant={grant} />}>
              Void
            </DialogButton>
          ),
        },
      ]}
    />
  );
}

export function Payments({ payments }: { payments: PaymentBody[] }) {
  return (
    <ShortList
      title="Payments"
      rows={payments}
      keyOf={(payment) => payment.session_id}
      columns={usePaymentColumns()}
    />
  );
}
