import type { PaymentBody } from '../../api/types';
import { showCredits } from '../../format/credits';
import { useHasRole, useStaff } from '../../session/staff.context';
import { Badge } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import type { Column } from '../../ui/table';
import { Named, Time } from '../../ui/values';
import { RecheckDialog } from './recheck.dialog';

export const PAYMENT_STATUS_NAMES: Record<PaymentBody['status'], string> = {
  open: 'Not heard from',
  pending: 'Waiting for the bank',
  failed: 'Failed',
  skipped: 'Paid before this wallet took over',
  credited: 'Paid',
};

const TONES = {
  open: 'neutral',
  pending: 'warning',
  failed: 'danger',
  skipped: 'neutral',
  credited: 'good',
} as const;

export function useMayRecheck(): boolean {
  const isSupport = useHasRole('support');
  return useStaff().stripe_enabled && isSupport;
}

export function usePaymentColumns(): (Column<PaymentBody> | false)[] {
  return [
    {
      title: 'Amount',
      cell: ({ amount, ordered, session_id, payment_intent_id }) => (
        <Named name={`$${showCredits(amount)}`}>
          {[
            amount !== ordered && `for ${ordered} credits`,
            session_id === payment_intent_id && 'automatic',
          ]
            .filter(Boolean)
            .join(', ')}
        </Named>
      ),
    },
    { title: 'Status', cell: (payment) => <PaymentState payment={payment} /> },
    {
      title: 'Stripe id',
      cell: (payment) => <code>{payment.payment_intent_id ?? payment.session_id}</code>,
    },
    { title: 'Started', cell: (payment) => <Time value={payment.created_at} /> },
    { title: 'Credited', kind: 'credits', amount: (payment) => payment.credited },
    useMayRecheck() && {
      title: 'Actions',
      kind: 'actions',
      cell: ({ session_id }) => (
        <DialogButton dialog={<RecheckDialog stripeId={session_id} />}>Recheck</DialogButton>
      ),
    },
  ];
}

function PaymentState({ payment: { status, refunded, disputed } }: { payment: PaymentBody }) {
  if (status !== 'credited' || refunded + disputed === 0) {
    return <Badge tone={TONES[status]}>{PAYMENT_STATUS_NAMES[status]}</Badge>;
  }
  return (
    <span className="row">
      {refunded > 0 && <Badge>${showCredits(refunded)} refunded</Badge>}
      {disputed > 0 && <Badge tone="danger">${showCredits(disputed)} disputed</Badge>}
    </span>
  );
}
