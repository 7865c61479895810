import { Link, useParams } from 'react-router';
import { call } from '../../api/client';
import { useResource } from '../../api/queries';
import type { EndpointBody, EndpointTested } from '../../api/types';
import { showNumber } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { Loaded } from '../../ui/loaded';
import { FailureNotice, Notice } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { useTask } from '../../ui/use-task';
import { Facts, Time } from '../../ui/values';
import { Deliveries } from './deliveries';
import { DeletionDialog, StatusDialog } from './endpoint.actions';
import { EndpointDialog, RotationDialog } from './endpoint.dialog';
import { DISABLED_BECAUSE, EndpointBadge, endpointPath, hostOf, showTypes } from './endpoint.words';

export function EndpointPage() {
  const path = endpointPath(useParams().id ?? '');
  const query = useResource<EndpointBody>(path);
  const current = query.isSuccess ? query.data : undefined;
  const isAdmin = useHasRole('admin');
  const test = useTask(() => call<EndpointTested>('POST', `${path}/test`));
  return (
    <Page
      title={current ? hostOf(current) : 'Endpoint'}
      parent={<Link to="/endpoints">Endpoints</Link>}
      badge={current && <EndpointBadge endpoint={current} />}
      actions={
        current &&
        isAdmin && (
          <>
            <DialogButton dialog={<DeletionDialog endpoint={current} />}>Delete</DialogButton>
            <DialogButton dialog={<StatusDialog endpoint={current} />}>
              {current.status === 'enabled' ? 'Disable' : 'Enable'}
            </DialogButton>
            <DialogButton dialog={<RotationDialog endpoint={current} />}>Rotate</DialogButton>
            <DialogButton dialog={<EndpointDialog endpoint={current} />}>Edit</DialogButton>
            <button className="primary" aria-disabled={test.isPending} onClick={test.start}>
              {test.isPending ? 'Sending…' : 'Send a test'}
            </button>
          </>
        )
      }
    >
      {test.error && <FailureNotice title="Could not run the test" error={test.error} />}
      {test.data && <TestResult result={test.data} />}
      <Loaded query={query} what="this endpoint">
        {(endpoint) => (
          <>
            <Standing endpoint={endpoint} />
            <Deliveries endpoint={endpoint} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function TestResult({ result }: { result: EndpointTested }) {
  if (!result.delivered)
    return <FailureNotice title="The test event was not delivered" error={result.error} />;
  return (
    <Notice tone="good">
      The test event was delivered: the endpoint answered {result.response_status}.
    </Notice>
  );
}

function Standing({ endpoint }: { endpoint: EndpointBody }) {
  const { disabled_reason, failing_since, old_secret_until } = endpoint;
  return (
    <>
      {disabled_reason && (
        <Notice tone="warning">
          {DISABLED_BECAUSE[disabled_reason]} Its events wait until it is enabled, for up to 30
          days.
        </Notice>
      )}
      <Facts
        facts={{
          URL: <code>{endpoint.url}</code>,
          Events: showTypes(endpoint),
          Pending: showNumber(endpoint.pending),
          'Failing since': failing_since && <Time value={failing_since} />,
          'Old secret ends': old_secret_until && <Time value={old_secret_until} />,
          Created: <Time value={endpoint.created_at} />,
          Id: <code>{endpoint.id}</code>,
        }}
      />
    </>
  );
}
