import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { queryClient } from '../../api/queries';
import type { ReconciliationRun } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showCount } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { showActor } from '../../ui/actor';
import { WalletLink, WalletLinks } from '../../ui/links';
import { Empty, Loaded } from '../../ui/loaded';
import { Notice } from '../../ui/notice';
import { DialogButton } from '../../ui/overlays';
import { Section } from '../../ui/page';
import { Table } from '../../ui/table';
import { Time } from '../../ui/values';
import { POLL_MS, readReconciliation, ReconcileDialog } from './reconcile.dialog';

const QUERY_KEY = 'reconciliation';

export function Reconciliation() {
  const state = useQuery({
    queryKey: [QUERY_KEY],
    queryFn: readReconciliation,
    refetchInterval: (query) => query.state.data?.run?.status === 'running' && POLL_MS,
  });
  const isRunning = state.data?.run?.status === 'running';
  const mayStart = useHasRole('admin') && state.data?.enabled && !isRunning;

  // By its end, a run may have put events up for review.
  useEffect(() => {
    if (!isRunning) return;
    return () =>
      void queryClient.invalidateQueries({
        predicate: ({ queryKey }) => queryKey[0] !== QUERY_KEY,
      });
  }, [isRunning]);

  return (
    <Section
      title="Reconciliation"
      actions={mayStart && <DialogButton dialog={<ReconcileDialog />}>Reconcile now</DialogButton>}
    >
      <Loaded query={state} what="the last reconciliation">
        {({ enabled, run }) => {
          if (!enabled) return <Empty>Top-ups are off: the wallet has no Stripe keys.</Empty>;
          return run ? (
            <Run run={run} />
          ) : (
            <Empty>The wallet has not compared its payments with Stripe’s yet.</Empty>
          );
        }}
      </Loaded>
    </Section>
  );
}

const LOOKS = {
  running: { tone: 'neutral', title: 'Comparing with Stripe…' },
  succeeded: { tone: 'neutral', title: 'The last run finished' },
  failed: { tone: 'danger', title: 'The last run failed' },
} as const;

function Run({ run }: { run: ReconciliationRun }) {
  const { tone, title } = LOOKS[run.status];
  const { sessions, refunds, disputes } = run.checked;
  return (
    <div className="stack">
      <Notice tone={tone}>
        <strong>{title}</strong>
        {run.failure && <p>{run.failure}</p>}
        <p>
          It checked {showCount(sessions, 'checkout')}, {showCount(refunds, 'refund')} and{' '}
          {showCount(disputes, 'dispute')}, and corrected {showCount(run.changed, 'payment')}
          {run.changed > 0 &&
            ` (${showCredits(run.credits_added)} credits added, ${showCredits(run.credits_removed)} removed)`}
          .{run.needs_review > 0 && ` It left ${run.needs_review} for review.`}
        </p>
        <small>
          Started <Time value={run.started_at} /> · {showActor(run.actor, run.actor_name)}
        </small>
      </Notice>
      {run.damaged_wallets.length > 0 && (
        <Notice tone="danger">
          <strong>It passed over wallets whose rows are damaged</strong>
          <WalletLinks userIds={run.damaged_wallets} />
        </Notice>
      )}
      {run.changes.length > 0 && (
        <Table
          rows={run.changes}
          keyOf={(change) => `${change.session_id} ${change.credits}`}
          columns={[
            { title: 'Corrected wallet', cell: (change) => <WalletLink userId={change.user_id} /> },
            { title: 'Checkout', cell: (change) => <code>{change.session_id}</code> },
            { title: 'Credits', kind: 'change', amount: (change) => change.credits },
          ]}
        />
      )}
    </div>
  );
}
