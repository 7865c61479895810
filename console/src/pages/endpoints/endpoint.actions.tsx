import { useNavigate } from 'react-router';
import { call } from '../../api/client';
import { queryClient } from '../../api/queries';
import type { DeliveriesReplayed, EndpointBody } from '../../api/types';
import { showCount } from '../../format/numbers';
import { ActionDialog } from '../../ui/action.dialog';
import { endpointPath, hostOf } from './endpoint.words';

interface Props {
  endpoint: EndpointBody;
}

export function StatusDialog({ endpoint }: Props) {
  const isEnabled = endpoint.status === 'enabled';
  const verb = isEnabled ? 'Disable' : 'Enable';
  return (
    <ActionDialog
      title={`${verb} ${hostOf(endpoint)}`}
      confirm={`${verb} endpoint`}
      isDestructive={isEnabled}
      act={async ({ reason }) => {
        await call('POST', `${endpointPath(endpoint.id)}/${verb.toLowerCase()}`, { reason });
        return `The endpoint is ${verb.toLowerCase()}d.`;
      }}
    >
      <p>
        {isEnabled
          ? 'Nothing is sent until you enable it. Its events wait, for up to 30 days.'
          : `Sending goes on, with the ${showCount(endpoint.pending, 'event')} waiting.`}
      </p>
    </ActionDialog>
  );
}

export function DeletionDialog({ endpoint }: Props) {
  const navigate = useNavigate();
  return (
    <ActionDialog
      title={`Delete ${hostOf(endpoint)}`}
      confirm="Delete endpoint"
      isDestructive
      act={async ({ reason }) => {
        const path = endpointPath(endpoint.id);
        await call('DELETE', path, { reason });
        // Its page is still there for a moment, and would be read again.
        queryClient.removeQueries({
          predicate: ({ queryKey }) => String(queryKey[0]).startsWith(path),
        });
        await navigate('/endpoints', { replace: true });
        return 'The endpoint is deleted.';
      }}
    >
      <p>Its secret and its deliveries go with it, pending ones too. This cannot be undone.</p>
    </ActionDialog>
  );
}

export function ReplayDialog({ endpoint, eventId }: Props & { eventId?: string }) {
  return (
    <ActionDialog
      title={eventId ? 'Send an event again' : 'Send all that failed again'}
      confirm="Send again"
      adviceInDoubt="Send it again from here: an endpoint tells a repeat by its id."
      act={async ({ reason }) => {
        const path = `${endpointPath(endpoint.id)}/replay`;
        const { replayed } = await call<DeliveriesReplayed>('POST', path, {
          event_id: eventId,
          reason,
        });
        const when = endpoint.status === 'enabled' ? 'now' : 'once the endpoint is enabled';
        return `${showCount(replayed, 'event')} will be sent ${when}.`;
      }}
    >
      <p>
        {eventId ? <code>{eventId}</code> : 'Each event whose last attempt failed'} goes to{' '}
        {hostOf(endpoint)} with the same id, and gets ten new attempts.
      </p>
    </ActionDialog>
  );
}
