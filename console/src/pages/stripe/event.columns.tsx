import type { EventStatus, StripeEventBody } from '../../api/types';
import { useHasRole } from '../../session/staff.context';
import { WalletLink } from '../../ui/links';
import { Badge, type Tone } from '../../ui/notice';
import type { Column } from '../../ui/table';
import { Named, Time } from '../../ui/values';
import { EventButtons } from './event.dialogs';

export const EVENT_STATUS_NAMES: Record<EventStatus, string> = {
  needs_review: 'Needs review',
  retrying: 'Retrying',
  applied: 'Applied',
  ignored: 'Ignored',
};

const TONES: Record<EventStatus, Tone> = {
  needs_review: 'danger',
  retrying: 'warning',
  applied: 'good',
  ignored: 'neutral',
};

export function useEventColumns(): (Column<StripeEventBody> | false)[] {
  const mayReplay = useHasRole('support');
  return [
    {
      title: 'Event',
      cell: (event) => (
        <Named name={event.type}>
          <code>{event.id}</code>
        </Named>
      ),
    },
    { title: 'Status', cell: (event) => <Outcome event={event} /> },
    { title: 'About', cell: (event) => <Subject event={event} /> },
    { title: 'Received', cell: (event) => <Time value={event.received_at} /> },
    mayReplay && {
      title: 'Actions',
      kind: 'actions',
      cell: (event) => <EventButtons event={event} />,
    },
  ];
}

function Outcome({ event }: { event: StripeEventBody }) {
  const { status } = event;
  return (
    <Named name={<Badge tone={TONES[status]}>{EVENT_STATUS_NAMES[status]}</Badge>}>
      {event.reason}
      {event.next_attempt_at && (
        <div>
          Next attempt <Time value={event.next_attempt_at} />
        </div>
      )}
    </Named>
  );
}

function Subject({ event }: { event: StripeEventBody }) {
  const stripeId = event.payment_intent_id ?? event.object_id;
  return (
    <Named name={event.user_id && <WalletLink userId={event.user_id} />}>
      {stripeId && <code>{stripeId}</code>}
    </Named>
  );
}
