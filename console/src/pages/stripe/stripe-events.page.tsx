import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { StripeEventBody } from '../../api/types';
import { SelectField } from '../../ui/fields';
import { Page, Section } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { EVENT_STATUS_NAMES, useEventColumns } from './event.columns';
import { Reconciliation } from './reconciliation';
import { SetupNotices } from './setup.notices';

export function StripeEventsPage() {
  const [status, setStatus] = useParameter('status');
  const events = useList<StripeEventBody>(withQuery('/stripe-events', { status }));
  const columns = useEventColumns();
  return (
    <Page title="Stripe events" summary="What Stripe has told the wallet, and what came of it.">
      <SetupNotices />
      <Reconciliation />
      <Section
        title="Events"
        actions={
          <SelectField
            label="Status"
            options={{ '': 'Any', ...EVENT_STATUS_NAMES }}
            value={status}
            onChange={setStatus}
          />
        }
      >
        <PagedTable
          list={events}
          what="the events"
          empty={status ? 'No event has this status.' : 'No event has come from Stripe yet.'}
          keyOf={(event) => event.id}
          columns={columns}
        />
      </Section>
    </Page>
  );
}
