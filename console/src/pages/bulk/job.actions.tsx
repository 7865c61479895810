import { call } from '../../api/client';
import { refresh } from '../../api/queries';
import type { BulkJob } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showCount } from '../../format/numbers';
import { ActionDialog } from '../../ui/action.dialog';
import { Dialog } from '../../ui/dialog';
import { FailureNotice } from '../../ui/notice';
import { DialogButton, useOverlays } from '../../ui/overlays';
import { useTask } from '../../ui/use-task';
import { jobAddress, nounOf } from './bulk.words';

export function JobActions({ job }: { job: BulkJob }) {
  if (job.ended_at) return null;
  return (
    <>
      <DialogButton dialog={<StopDialog job={job} />}>
        {job.started_at ? 'Stop' : 'Discard'}
      </DialogButton>
      {job.status === 'ready' && job.planned > 0 && (
        <DialogButton className="primary" dialog={<StartDialog job={job} />}>
          Start
        </DialogButton>
      )}
    </>
  );
}

/** Asks for no reason: the job has had one since its preview. */
function StartDialog({ job }: { job: BulkJob }) {
  const overlays = useOverlays();
  const { start, isPending, error } = useTask(async () => {
    await call('POST', `${jobAddress(job.id)}/start`);
    refresh();
    overlays.close();
  });
  return (
    <Dialog title={`Pay ${showCount(job.planned, nounOf(job))}`} isLocked={isPending}>
      <div className="stack">
        <p>
          Up to {showCredits(job.planned_credits)} credits go to{' '}
          {showCount(job.planned_wallets, 'wallet')}. Whatever has been paid since the preview is
          skipped.
          {job.refund && ' Credits from a grant that has ended expire as they return.'}
        </p>
        {error && (
          <FailureNotice title="It may not have started" error={error}>
            <p>Starting it again is safe.</p>
          </FailureNotice>
        )}
        <footer className="row">
          <button disabled={isPending} onClick={overlays.close}>
            Cancel
          </button>
          <button className="primary" aria-disabled={isPending} onClick={start}>
            Pay {showCredits(job.planned_credits)} credits
          </button>
        </footer>
      </div>
    </Dialog>
  );
}

function StopDialog({ job }: { job: BulkJob }) {
  const verb = job.started_at ? 'Stop' : 'Discard';
  return (
    <ActionDialog
      title={`${verb} this job`}
      confirm={`${verb} job`}
      isDestructive
      act={async ({ reason }) => {
        const ended = await call<BulkJob>('POST', `${jobAddress(job.id)}/stop`, { reason });
        return `The job has ended. It paid ${showCredits(ended.paid_credits)} credits.`;
      }}
    >
      <p>What is paid stays paid. To go on later, preview the same again: it skips those.</p>
    </ActionDialog>
  );
}
