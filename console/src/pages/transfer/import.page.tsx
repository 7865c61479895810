import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { call, withQuery } from '../../api/client';
import type { ImportReport } from '../../api/types';
import { showCredits } from '../../format/credits';
import { showCount } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { Loading } from '../../ui/loaded';
import { FailureNotice, Notice } from '../../ui/notice';
import { Page } from '../../ui/page';
import { useTask } from '../../ui/use-task';
import { ImportOptions, NO_OPTIONS, type Options } from './import.options';
import { ImportPreview } from './import.preview';
import { ImportProgressBar } from './import.progress';
import { ImportRefusal } from './import.refusal';

const IMPORT_TIMEOUT_MS = 30 * 60_000;

const send = (file: File, query: Options & { dry_run?: true }) =>
  call<ImportReport>('POST', withQuery('/imports/balances', query), file, IMPORT_TIMEOUT_MS);

export function ImportPage() {
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Import"
      summary="Opening balances from another system. Each user gets one, ever, so a file is safe to send again."
    >
      {isAdmin ? (
        <ImportForm />
      ) : (
        <Notice tone="neutral">Importing needs the wallet-admin role.</Notice>
      )}
    </Page>
  );
}

function ImportForm() {
  const fieldId = useId();
  const [chosen, setChosen] = useState<{ file: File; atMs: number }>();
  const [options, setOptions] = useState(NO_OPTIONS);
  return (
    <>
      <div className="field slim">
        <label htmlFor={fieldId}>CSV file</label>
        <input
          id={fieldId}
          type="file"
          accept=".csv,.tsv,.txt"
          // Otherwise a file that was corrected and chosen again would count as no change.
          onClick={({ currentTarget }) => {
            currentTarget.value = '';
            setChosen(undefined);
          }}
          onChange={({ target, timeStamp }) => {
            const file = target.files?.[0];
            setChosen(file && { file, atMs: timeStamp });
            // That answer was about the last file.
            setOptions({ ...options, expiry_column: '' });
          }}
        />
        <small>
          Columns: <code>user_id</code> and <code>credits</code>; optionally <code>reason</code> and{' '}
          <code>expires_at</code>. At most 200,000 rows and 20 MiB. You see a preview first.
        </small>
      </div>
      <ImportOptions options={options} onChange={setOptions} />
      {chosen && (
        <Upload
          key={JSON.stringify([chosen.atMs, options])}
          file={chosen.file}
          options={options}
          onChange={setOptions}
        />
      )}
    </>
  );
}

/** One file read one way: checked first, and then imported exactly as it was previewed. */
function Upload(props: { file: File; options: Options; onChange: (options: Options) => void }) {
  const { file, options, onChange } = props;
  const check = useQuery({
    queryKey: [useId()],
    queryFn: () => send(file, { ...options, dry_run: true }),
    staleTime: 'static',
  });
  const run = useTask(() => send(file, options));

  if (check.error) {
    return (
      <ImportRefusal
        error={check.error}
        onRetry={() => void check.refetch()}
        onExpiryColumn={(name) => onChange({ ...options, expiry_column: name })}
      />
    );
  }
  if (!check.data) return <Loading what="the preview" />;
  if (run.data) {
    return (
      <Notice tone="good">
        <strong>
          Imported {showCount(run.data.new_rows, 'balance')}, {showCredits(run.data.new_credits)}{' '}
          credits in all
        </strong>
        {run.data.skipped_rows > 0 && (
          <p>Skipped {showCount(run.data.skipped_rows, 'repeated row')}.</p>
        )}
      </Notice>
    );
  }
  return (
    <ImportPreview report={check.data}>
      {run.isPending && <ImportProgressBar fileId={check.data.file_id} />}
      {run.error && (
        <FailureNotice title="The import did not finish" error={run.error}>
          <p>Some rows may be in. Import the file again: no one is credited twice.</p>
        </FailureNotice>
      )}
      {check.data.new_rows === 0 ? (
        <Notice tone="neutral">This file has nothing new to import.</Notice>
      ) : (
        <div className="row">
          <button className="primary" aria-disabled={run.isPending} onClick={run.start}>
            Import {showCount(check.data.new_rows, 'balance')}
          </button>
        </div>
      )}
    </ImportPreview>
  );
}
