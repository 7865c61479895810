import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { PaymentBody } from '../../api/types';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { WalletLink } from '../../ui/links';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { PAYMENT_STATUS_NAMES, useMayRecheck, usePaymentColumns } from './payment.columns';
import { RecheckDialog } from './recheck.dialog';

export function PaymentsPage() {
  const [userId] = useParameter('user_id');
  const [from] = useParameter('from');
  const [to] = useParameter('to');
  const [status, setStatus] = useParameter('status');
  const path = withQuery('/payments', { user_id: userId, status, from, to });
  const payments = useList<PaymentBody>(path);
  const columns = usePaymentColumns();
  return (
    <Page
      title="Payments"
      summary="Every checkout and automatic top-up. If a buyer paid and has nothing, recheck theirs."
      actions={
        useMayRecheck() && <DialogButton dialog={<RecheckDialog />}>Recheck by id</DialogButton>
      }
    >
      <div className="row filters">
        <Filter label="User id" name="user_id" />
        <SelectField
          label="Status"
          options={{ '': 'Any', ...PAYMENT_STATUS_NAMES }}
          value={status}
          onChange={setStatus}
        />
        <Filter label="From (UTC)" name="from" type="date" />
        <Filter label="To (UTC)" name="to" type="date" />
      </div>
      <div>
        <PagedTable
          list={payments}
          what="the payments"
          empty={path === '/payments' ? 'Nobody has started a payment yet.' : 'No payment matches.'}
          keyOf={(payment) => payment.session_id}
          columns={[
            { title: 'Wallet', cell: (payment) => <WalletLink userId={payment.user_id} /> },
            ...columns,
          ]}
        />
      </div>
    </Page>
  );
}
