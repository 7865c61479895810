import { call } from '../../api/client';
import { useResource } from '../../api/queries';
import type { AutoTopupAttempt, AutoTopupDetail } from '../../api/types';
import { showCredits } from '../../format/credits';
import { useHasRole } from '../../session/staff.context';
import { ActionDialog } from '../../ui/action.dialog';
import { walletPath } from '../../ui/links';
import { LoadFailure } from '../../ui/loaded';
import { Badge, Notice, type Tone } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Section } from '../../ui/page';
import { ShortTable } from '../../ui/short-table';
import { Facts, Named, Time } from '../../ui/values';

const REASONS: Record<NonNullable<AutoTopupDetail['reason']>, string> = {
  card_declined: 'The card was declined',
  authentication_required: 'The bank wants its customer to confirm the payment',
  card_removed: 'The card was removed at Stripe',
  card_changed: 'The card moved to another brand',
  payment_refused: 'Stripe refused the payment',
  refund: 'A payment was refunded',
  dispute: 'A payment was disputed',
  debt: 'The wallet was in debt',
  suspension: 'The wallet was suspended',
  terms_changed: 'The settings no longer allow the terms that were agreed',
  payment_processing: 'A payment is waiting for the bank',
  monthly_limit: 'Another purchase would pass this month’s limit',
};

const STATES: Record<AutoTopupDetail['status'] | AutoTopupAttempt['status'], [string, Tone]> = {
  off: ['Off', 'neutral'],
  on: ['On', 'good'],
  paused: ['Paused', 'warning'],
  started: ['Under way', 'warning'],
  processing: ['Waiting for the bank', 'warning'],
  succeeded: ['Paid', 'good'],
  failed: ['Failed', 'danger'],
  abandoned: ['No longer needed', 'neutral'],
};

function State({ status }: { status: keyof typeof STATES }) {
  const [name, tone] = STATES[status];
  return <Badge tone={tone}>{name}</Badge>;
}

/** Nothing for a wallet that has never had it. */
export function AutoTopupPanel({ userId }: { userId: string }) {
  const path = `${walletPath(userId)}/auto-topup`;
  const query = useResource<AutoTopupDetail>(path);
  const isSupport = useHasRole('support');
  if (query.error) return <LoadFailure query={query} what="automatic top-up" />;
  const [agreement] = query.data?.agreements ?? [];
  if (!query.data || !agreement) return null;

  const { status, reason, card, monthDollars, monthlyLimitDollars, attempts } = query.data;
  return (
    <Section
      title="Automatic top-up"
      actions={
        isSupport &&
        status !== 'off' && (
          <DialogButton dialog={<TurnOffDialog path={path} />}>Turn off</DialogButton>
        )
      }
    >
      <div className="stack">
        {reason && (
          <Notice tone={status === 'paused' ? 'warning' : 'neutral'}>
            {REASONS[reason]}.
            {status === 'paused' &&
              ' Only the user can end the pause, by agreeing again in the product.'}
          </Notice>
        )}
        <Facts
          facts={{
            Status: <State status={status} />,
            Card: card && `${card.brand} ending in ${card.last4}`,
            'This month': `$${monthDollars}${monthlyLimitDollars ? ` of $${monthlyLimitDollars}` : ''}`,
            Agreed: <Time value={agreement.agreed_at} />,
            Terms: agreement.statement,
          }}
        />
        {attempts.length > 0 && <Attempts attempts={attempts} />}
      </div>
    </Section>
  );
}

function Attempts({ attempts }: { attempts: AutoTopupAttempt[] }) {
  return (
    <ShortTable
      rows={attempts}
      keyOf={(attempt) => attempt.id}
      columns={[
        { title: 'Attempt', cell: (attempt) => <Time value={attempt.started_at} /> },
        {
          title: 'Result',
          cell: ({ status, reason, decline_code }) => (
            <Named name={<State status={status} />}>
              {reason && REASONS[reason]} {decline_code && <code>{decline_code}</code>}
            </Named>
          ),
        },
        { title: 'Stripe id', cell: ({ payment_intent_id: id }) => id && <code>{id}</code> },
        {
          title: 'Amount',
          kind: 'number',
          cell: ({ amount }) => amount && `$${showCredits(amount)}`,
        },
      ]}
    />
  );
}

function TurnOffDialog({ path }: { path: string }) {
  return (
    <ActionDialog
      title="Turn off automatic top-up"
      confirm="Turn it off"
      isDestructive
      act={async ({ reason }) => {
        await call('DELETE', path, { reason });
        return 'Automatic top-up is off.';
      }}
    >
      <p>
        The card is not charged again, and only the user can turn it back on. A payment that has
        already gone to the bank still ends, and is credited.
      </p>
    </ActionDialog>
  );
}
