import { useState } from 'react';
import { Link } from 'react-router';
import type { PaymentBody, WalletDetail } from '../../api/types';
import { showCredits } from '../../format/credits';
import { walletAddress } from '../../ui/links';
import { Badge } from '../../ui/notice';
import { Section } from '../../ui/page';
import { type Column, Table } from '../../ui/table';
import { Named, Time } from '../../ui/values';

const SHORT_LIST = 3;

/** Only the first few rows until asked, so that the history stays in sight. With none, nothing. */
function ShortList<Row>(props: {
  title: string;
  rows: Row[];
  keyOf: (row: Row) => string;
  columns: Column<Row>[];
}) {
  const { title, rows, ...table } = props;
  const [isWhole, setIsWhole] = useState(false);
  if (rows.length === 0) return null;
  return (
    <Section title={title}>
      <Table rows={isWhole ? rows : rows.slice(0, SHORT_LIST)} {...table} />
      {rows.length > SHORT_LIST && (
        <button className="more" onClick={() => setIsWhole(!isWhole)}>
          {isWhole ? 'Show fewer' : `Show ${rows.length - SHORT_LIST} more`}
        </button>
      )}
    </Section>
  );
}

export function Holds({ wallet }: { wallet: WalletDetail }) {
  return (
    <ShortList
      title="Open holds"
      rows={wallet.holds}
      keyOf={(hold) => hold.id}
      columns={[
        { title: 'For', cell: (hold) => <Named name={hold.feature} /> },
        { title: 'Expires', cell: (hold) => <Time value={hold.expires_at} /> },
        { title: 'Held', kind: 'credits', amount: (hold) => hold.held },
      ]}
    />
  );
}

export function Grants({ wallet }: { wallet: WalletDetail }) {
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
      columns={[
        { title: 'Amount', cell: (payment) => <Named name={`$${showCredits(payment.amount)}`} /> },
        { title: 'Status', cell: (payment) => <PaymentState payment={payment} /> },
        {
          title: 'Stripe id',
          cell: (payment) => <code>{payment.payment_intent_id ?? payment.session_id}</code>,
        },
        { title: 'Started', cell: (payment) => <Time value={payment.created_at} /> },
        { title: 'Credited', kind: 'credits', amount: (payment) => payment.credited },
      ]}
    />
  );
}

function PaymentState({ payment: { status, refunded, disputed } }: { payment: PaymentBody }) {
  switch (status) {
    case 'pending':
      return <Badge tone="warning">Waiting for the bank</Badge>;
    case 'failed':
      return <Badge tone="danger">Failed</Badge>;
    case 'skipped':
      return <Badge>Paid before this wallet took over</Badge>;
    case 'credited':
      if (refunded === 0 && disputed === 0) return <Badge tone="good">Paid</Badge>;
      return (
        <span className="row">
          {refunded > 0 && <Badge>${showCredits(refunded)} refunded</Badge>}
          {disputed > 0 && <Badge tone="danger">${showCredits(disputed)} disputed</Badge>}
        </span>
      );
  }
}
