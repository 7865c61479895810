import { Link } from 'react-router';
import { withQuery } from '../../api/client';
import { useList } from '../../api/queries';
import type { AuditItem } from '../../api/types';
import { Actor } from '../../ui/actor';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { TransactionLink, WalletLink } from '../../ui/links';
import { Page } from '../../ui/page';
import { PagedTable } from '../../ui/table';
import { useParameter } from '../../ui/use-parameter';
import { Named, Time } from '../../ui/values';
import { jobAddress } from '../bulk/bulk.words';
import { ACTION_NAMES, describeChanges } from './audit.words';

export function AuditPage() {
  const [userId] = useParameter('user_id');
  const [actor] = useParameter('actor');
  const [requestId] = useParameter('request_id');
  const [action, setAction] = useParameter('action');
  const path = withQuery('/audit', { user_id: userId, actor, action, request_id: requestId });
  const records = useList<AuditItem>(path);
  return (
    <Page
      title="Audit log"
      summary="Every change that staff have made. No one can edit or delete a record."
    >
      <div className="row filters">
        <SelectField
          label="Action"
          options={{ '': 'Any', ...ACTION_NAMES }}
          value={action}
          onChange={setAction}
        />
        <Filter label="User id" name="user_id" />
        {actor && <Filter label="By" name="actor" />}
        {requestId && <Filter label="Request id" name="request_id" />}
      </div>
      <div>
        <PagedTable
          list={records}
          what="the audit log"
          empty={path === '/audit' ? 'Staff have changed nothing yet.' : 'No record matches.'}
          keyOf={(record) => record.id}
          columns={[
            {
              title: 'Action',
              cell: (record) => (
                <Named name={ACTION_NAMES[record.action] ?? record.action}>{record.reason}</Named>
              ),
            },
            { title: 'Subject', cell: (record) => <Subject record={record} /> },
            { title: 'Change', cell: (record) => <Changes record={record} /> },
            {
              title: 'By',
              cell: (record) => (
                <Link className="quiet" to={withQuery('/audit', { actor: record.actor })}>
                  <Actor {...record} />
                </Link>
              ),
            },
            { title: 'When', cell: (record) => <Time value={record.created_at} /> },
          ]}
        />
      </div>
    </Page>
  );
}

function Subject({ record: { user_id: userId, subject } }: { record: AuditItem }) {
  if (userId === null && subject?.startsWith('job_')) {
    return <Link to={jobAddress(subject)}>See the job</Link>;
  }
  if (userId === null)
    return (
      subject && (
        <code className="clipped" title={subject}>
          {subject}
        </code>
      )
    );
  return (
    <Named name={<WalletLink userId={userId} />}>
      {subject?.startsWith('txn_') ? <TransactionLink userId={userId} id={subject} /> : subject}
    </Named>
  );
}

function Changes({ record }: { record: AuditItem }) {
  const changes = describeChanges(record);
  if (changes.length === 0) return null;
  return (
    <div className="changes">
      {changes.map(({ name, text }) => (
        <div key={name}>
          <span className="muted">{name}</span> {text}
        </div>
      ))}
    </div>
  );
}
