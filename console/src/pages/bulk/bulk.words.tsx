import type { BulkItem, BulkJob } from '../../api/types';
import { Badge, type Tone } from '../../ui/notice';

export const jobAddress = (id: string) => `/bulk-jobs/${id}`;

export const jobTitle = ({ refund, grant }: BulkJob) =>
  refund ? `Refund ${refund.feature}` : `Grant ${grant?.name}`;

export const nounOf = ({ refund }: BulkJob) => (refund ? 'refund' : 'grant');

export const isUnderWay = ({ status }: BulkJob) => status === 'previewing' || status === 'running';

const STATUSES: Record<BulkJob['status'], [name: string, tone: Tone]> = {
  previewing: ['Preparing the preview', 'neutral'],
  ready: ['Not started', 'warning'],
  too_large: ['Too large', 'danger'],
  running: ['Running', 'neutral'],
  finished: ['Finished', 'good'],
  stopped: ['Stopped', 'neutral'],
};

export function JobBadge({ job }: { job: BulkJob }) {
  const [name, tone] = STATUSES[job.status];
  return <Badge tone={tone}>{name}</Badge>;
}

const SKIP_REASONS: Record<string, string> = {
  already_paid: 'Already paid',
  no_wallet: 'No wallet has this id',
  erased: 'The user is erased',
  damaged: 'The wallet is damaged',
  expiry_in_past: 'The expiry has passed',
  balance_limit_exceeded: 'The wallet is full',
};

export function ItemBadge({ item, job }: { item: BulkItem; job: BulkJob }) {
  const { status, skip_reason: reason } = item;
  if (reason) return <Badge tone="warning">{SKIP_REASONS[reason] ?? reason}</Badge>;
  if (status === 'paid') return <Badge tone="good">Paid</Badge>;
  return <Badge>{job.ended_at ? 'Not paid' : 'To be paid'}</Badge>;
}
