import { withQuery } from '../../api/client';
import { refresh, useList } from '../../api/queries';
import type { DeliveryItem, EndpointBody } from '../../api/types';
import { useHasRole } from '../../session/staff.context';
import { SelectField } from '../../ui/fields';
import { WalletLink } from '../../ui/links';
import { DialogButton } from '../../ui/overlays';
import { Section } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Named, Time } from '../../ui/values';
import { ReplayDialog } from './endpoint.actions';
import { DELIVERY_STATUS_NAMES, DeliveryBadge, endpointPath } from './endpoint.words';

export function Deliveries({ endpoint }: { endpoint: EndpointBody }) {
  const [status, setStatus] = useParameter('status');
  const list = useList<DeliveryItem>(
    withQuery(`${endpointPath(endpoint.id)}/deliveries`, { status }),
  );
  const mayReplay = useHasRole('support');
  return (
    <Section
      title="Deliveries"
      actions={
        <>
          <SelectField
            label="Status"
            options={{ '': 'Any', ...DELIVERY_STATUS_NAMES }}
            value={status}
            onChange={setStatus}
          />
          <button onClick={refresh}>Refresh</button>
          {mayReplay && (
            <DialogButton dialog={<ReplayDialog endpoint={endpoint} />}>
              Replay failures
            </DialogButton>
          )}
        </>
      }
    >
      <PagedTable
        list={list}
        what="the deliveries"
        empty={
          status
            ? 'No delivery has this status.'
            : 'No event in the last 30 days was for this endpoint.'
        }
        keyOf={({ event_id }) => event_id}
        columns={[
          {
            title: 'Event',
            cell: ({ type, event_id }) => (
              <Named name={type}>
                <code>{event_id}</code>
              </Named>
            ),
          },
          { title: 'Wallet', cell: ({ user_id }) => <WalletLink userId={user_id} /> },
          {
            title: 'Status',
            cell: (delivery) => <Outcome delivery={delivery} endpoint={endpoint} />,
          },
          { title: 'Attempts', kind: 'number', cell: ({ attempts }) => attempts },
          { title: 'Happened', cell: ({ timestamp }) => <Time value={timestamp} /> },
          mayReplay && {
            title: 'Actions',
            kind: 'actions',
            cell: ({ event_id }) => (
              <DialogButton dialog={<ReplayDialog endpoint={endpoint} eventId={event_id} />}>
                Replay
              </DialogButton>
            ),
          },
        ]}
      />
    </Section>
  );
}

function Outcome({ delivery, endpoint }: { delivery: DeliveryItem; endpoint: EndpointBody }) {
  const { status, error, next_attempt_at: next } = delivery;
  return (
    <Named name={<DeliveryBadge status={status} />}>
      {error}
      {next && endpoint.status === 'enabled' && (
        <div>
          Next attempt <Time value={next} />
        </div>
      )}
    </Named>
  );
}
