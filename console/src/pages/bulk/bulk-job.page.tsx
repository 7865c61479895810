import { useQuery } from '@tanstack/react-query';
import { Link, useParams } from 'react-router';
import { call, withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { BulkItem, BulkJob } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showCount, showNumber } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { showActor } from '../../ui/actor';
import { SelectField } from '../../ui/fields';
import { TransactionLink, WalletLink } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { Notice } from '../../ui/notice';
import { Page, Section } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Facts, Time } from '../../ui/values';
import { isUnderWay, ItemBadge, jobAddress, JobBadge, jobTitle, nounOf } from './bulk.words';
import { JobActions } from './job.actions';

const POLL_MS = 1000;

export function BulkJobPage() {
  const path = jobAddress(encodeURIComponent(useParams().id ?? ''));
  const query = useQuery({
    queryKey: [path],
    queryFn: () => call<BulkJob>('GET', path),
    refetchInterval: ({ state }) => (state.data && isUnderWay(state.data) ? POLL_MS : false),
  });
  const current = query.isSuccess ? query.data : undefined;
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title={current ? jobTitle(current) : 'Bulk job'}
      parent={<Link to="/bulk-jobs">Bulk credits</Link>}
      badge={current && <JobBadge job={current} />}
      actions={current && isAdmin && <JobActions job={current} />}
    >
      <Loaded query={query} what="this job">
        {(job) => (
          <>
            <Standing job={job} />
            <Figures job={job} />
            <Details job={job} />
            {/* Rows that are changing would be stale at once. */}
            {!isUnderWay(job) && job.items > 0 && <Items key={job.status} job={job} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Standing({ job }: { job: BulkJob }) {
  switch (job.status) {
    case 'previewing':
      return (
        <label>
          <progress {...(job.grant && { max: job.items, value: job.checked })} />
          {showCount(job.checked, 'wallet')} looked at so far. Nothing is paid yet.
        </label>
      );
    case 'running':
      return (
        <label>
          <progress max={job.items} value={job.paid + job.skipped} />
          {showNumber(job.paid)} of {showCount(job.planned, nounOf(job))} paid. You can close this
          page.
        </label>
      );
    case 'ready':
      return (
        <Notice tone="neutral">
          {job.planned > 0
            ? 'This is a preview. Nothing is paid until an admin starts it.'
            : `There is nothing to pay.${job.items === 0 ? ' Check the feature’s name and the times.' : ''}`}
        </Notice>
      );
    case 'too_large':
      return <Notice tone="danger">The window has more than 1,000,000 charges. Split it.</Notice>;
    case 'finished':
    case 'stopped':
      return null;
  }
}

function Figures({ job }: { job: BulkJob }) {
  const noun = nounOf(job);
  return (
    <Facts
      look="figures"
      facts={{
        Preview: (
          <>
            {showCredits(job.planned_credits)}
            <small>
              credits: {showCount(job.planned, noun)} in {showCount(job.planned_wallets, 'wallet')}
            </small>
          </>
        ),
        Paid: job.started_at && (
          <>
            {showCredits(job.paid_credits)}
            <small>credits: {showCount(job.paid, noun)}</small>
          </>
        ),
        Skipped: showNumber(job.skipped),
      }}
    />
  );
}

function Details({ job: { refund, grant, ...job } }: { job: BulkJob }) {
  const time = (value?: string | null) => value && <Time value={value} />;
  return (
    <Section title="Details">
      <Facts
        facts={{
          From: time(refund?.from),
          Until: time(refund?.to),
          'Credits each': grant && showCredits(grant.credits),
          Expires: grant && (time(grant.expires_at) ?? 'Never'),
          Reason: job.reason,
          [job.started_at ? 'Started by' : 'Prepared by']: showActor(job.actor, job.actor_name),
          Started: time(job.started_at),
          Ended: time(job.ended_at),
        }}
      />
    </Section>
  );
}

function Items({ job }: { job: BulkJob }) {
  const [status, setStatus] = useParameter('status');
  const list = useList<BulkItem>(withQuery(`${jobAddress(job.id)}/items`, { status }));
  const options = { '': 'All', pending: 'Not paid', paid: 'Paid', skipped: 'Skipped' };
  return (
    <Section
      title={job.refund ? 'Charges' : 'Users'}
      actions={<SelectField label="Show" options={options} value={status} onChange={setStatus} />}
    >
      <PagedTable
        list={list}
        what="the list"
        empty="None."
        keyOf={(item) => item.charge_id ?? item.user_id}
        columns={[
          { title: 'User', cell: (item) => <WalletLink userId={item.user_id} /> },
          job.refund !== null && {
            title: 'Charge',
            cell: (item) => <TransactionLink userId={item.user_id} id={item.charge_id!} />,
          },
          { title: 'Status', cell: (item) => <ItemBadge item={item} job={job} /> },
          {
            title: 'Credits',
            kind: 'credits',
            amount: (item) => (item.status === 'skipped' ? null : item.credits),
          },
        ]}
      />
    </Section>
  );
}
