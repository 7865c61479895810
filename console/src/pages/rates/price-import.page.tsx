import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { Link, useLocation } from 'react-router';
import { request, withQuery } from '../../api/client';
import { showCount, showNumber } from '../../format/numbers';
import { useHasRole } from '../../session/staff.context';
import { Filter } from '../../ui/filters';
import { Loaded } from '../../ui/loaded';
import { FailureNotice, Notice } from '../../ui/notice';
import { Page } from '../../ui/page';
import { useParameter } from '../../ui/use-parameter';
import { useTask } from '../../ui/use-task';
import type { PriceImportReport } from '../../api/types';
import { PriceImportPreview } from './price-import.preview';

const DEFAULT_PREFIX = 'ai.';

async function send(path: string, file: File) {
  const init = { method: 'POST', body: file, headers: { 'content-type': 'application/json' } };
  const response = await request(path, { ...init, signal: AbortSignal.timeout(90_000) });
  return (await response.json()) as PriceImportReport;
}

export function PriceImportPage() {
  const isAdmin = useHasRole('admin');
  return (
    <Page
      title="Import model prices"
      parent={<Link to="/rates">Rates</Link>}
      summary="From LiteLLM’s model_prices_and_context_window.json. Rates that a person edited stay as they are."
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
  const [prefix] = useParameter('prefix', DEFAULT_PREFIX);
  const [markup_percent] = useParameter('markup_percent', '0');
  const [models] = useParameter('models');
  // An empty prefix is one too, and must not be left out.
  const path = withQuery(`/imports/prices?${new URLSearchParams({ prefix })}`, {
    markup_percent,
    models,
  });
  return (
    <>
      <div className="field slim">
        <label htmlFor={fieldId}>Price list</label>
        <input
          id={fieldId}
          type="file"
          accept=".json"
          onChange={({ target: { files }, timeStamp }) =>
            setChosen(files?.[0] && { file: files[0], atMs: timeStamp })
          }
        />
      </div>
      <div className="row filters">
        <Filter label="Prefix" name="prefix" fallback={DEFAULT_PREFIX} />
        <Filter label="Markup, %" name="markup_percent" fallback="0" />
        <Filter label="Models, such as gpt-*" name="models" />
      </div>
      {chosen && <Review key={`${chosen.atMs} ${path}`} path={path} file={chosen.file} />}
    </>
  );
}

function Review({ path, file }: { path: string; file: File }) {
  const preview = useQuery({
    queryKey: [path, useId()],
    refetchOnWindowFocus: false,
    queryFn: () => send(withQuery(path, { dry_run: true, details: true }), file),
  });
  const task = useTask(() => send(path, file));
  const { search } = useLocation();
  // A click straight from a field changes the address first, and that markup has had no preview.
  const startAsPreviewed = () => location.search === search && task.start();
  if (task.data) {
    return (
      <Notice tone="good">
        <strong>
          {showCount(task.data.created, 'rate')} created, {showNumber(task.data.changed)} changed
        </strong>
        <Link to="/rates?only=imported">See the imported rates</Link>
      </Notice>
    );
  }
  return (
    <Loaded query={preview} what="the preview">
      {(report) => (
        <>
          {task.error && (
            <FailureNotice title="The import did not finish" error={task.error}>
              <p>It applies whole or not at all, so it is safe to send again.</p>
            </FailureNotice>
          )}
          <PriceImportPreview
            report={report}
            action={
              report.created + report.changed > 0 && (
                <button
                  className="primary"
                  aria-disabled={task.isPending}
                  onClick={startAsPreviewed}
                >
                  {task.isPending
                    ? 'Importing…'
                    : `Set ${showCount(report.created + report.changed, 'rate')}`}
                </button>
              )
            }
          />
        </>
      )}
    </Loaded>
  );
}
