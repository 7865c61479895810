import { Link } from 'react-router';
import { useList } from '../../api/queries';
import type { BulkJob } from '../../api/types';
import { useHasRole } from '../../session/staff.context';
import { Actor } from '../../ui/actor';
import { DialogButton } from '../../ui/overlays';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { Named, Time } from '../../ui/values';
import { JobBadge, jobAddress, jobTitle } from './bulk.words';
import { BulkGrantDialog, BulkRefundDialog } from './preview.dialogs';

export function BulkJobsPage() {
  const list = useList<BulkJob>('/bulk-jobs');
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Bulk credits"
      summary="Make up for an outage. You see a preview first, and nobody is paid twice."
      actions={
        isAdmin && (
          <>
            <DialogButton dialog={<BulkGrantDialog />}>Grant to a list</DialogButton>
            <DialogButton className="primary" dialog={<BulkRefundDialog />}>
              Refund a feature
            </DialogButton>
          </>
        )
      }
    >
      <PagedTable
        list={list}
        what="the jobs"
        empty="No bulk refund or grant in the last 30 days."
        keyOf={(job) => job.id}
        columns={[
          {
            title: 'Job',
            cell: (job) => (
              <Named name={<Link to={jobAddress(job.id)}>{jobTitle(job)}</Link>}>
                {job.reason}
              </Named>
            ),
          },
          { title: 'Status', cell: (job) => <JobBadge job={job} /> },
          { title: 'By', cell: (job) => <Actor {...job} /> },
          { title: 'Created', cell: (job) => <Time value={job.created_at} /> },
          { title: 'Paid', kind: 'credits', amount: (job) => job.paid_credits },
        ]}
      />
    </Page>
  );
}
