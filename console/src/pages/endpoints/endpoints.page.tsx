import { Link } from 'react-router';
import { useList } from '../../api/queries';
import type { EndpointBody } from '../../api/types';
import { showNumber } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { Time } from '../../ui/values';
import { EndpointDialog } from './endpoint.dialog';
import { EndpointBadge, endpointPath, showTypes } from './endpoint.words';

export function EndpointsPage() {
  const endpoints = useList<EndpointBody>('/endpoints');
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Endpoints"
      summary="Where the wallet sends its events, such as a balance that runs low."
      actions={
        isAdmin && (
          <DialogButton className="primary" dialog={<EndpointDialog />}>
            Add endpoint
          </DialogButton>
        )
      }
    >
      <div>
        <PagedTable
          list={endpoints}
          what="the endpoints"
          empty="No endpoint yet. Products can also read events from the feed."
          keyOf={({ id }) => id}
          columns={[
            {
              title: 'URL',
              cell: ({ id, url }) => (
                <Link className="id" to={endpointPath(id)}>
                  {url}
                </Link>
              ),
            },
            { title: 'Status', cell: (endpoint) => <EndpointBadge endpoint={endpoint} /> },
            { title: 'Events', cell: showTypes },
            {
              title: 'Pending',
              kind: 'number',
              cell: ({ pending }) => showNumber(pending),
            },
            { title: 'Created', cell: ({ created_at }) => <Time value={created_at} /> },
          ]}
        />
      </div>
    </Page>
  );
}
