import { useEffect, useRef, useState } from 'react';
import { request, withQuery } from '../../api/client';
import { ApiFailure } from '../../api/failure';
import { showBytes } from '../../format/numbers';
import { Filter } from '../../ui/filters';
import { IncompleteNotice } from '../../ui/incomplete.notice';
import { FailureNotice, Notice } from '../../ui/notice';
import { Page } from '../../ui/page';
import { saveFile } from '../../ui/save-file';
import { useTask } from '../../ui/use-task';

const FILE_NAME = 'transactions.csv';
const END_MARKER = '# end of export\r\n';
const TAIL_BYTES = 16 * 1024;

/** The whole file or a failure: half an export would pass for a whole one. */
async function download(path: string, signal: AbortSignal, onBytes: (bytes: number) => void) {
  const response = await request(path, { signal });
  let bytes = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      onBytes((bytes += chunk.length));
      output.enqueue(chunk);
    },
  });
  const file = await new Response(response.body?.pipeThrough(counter)).blob().catch(() => null);
  // A proxy can end a broken download as if it were whole.
  if (!file || (await file.slice(-END_MARKER.length).text()) !== END_MARKER) {
    throw new ApiFailure('The download broke off before its end');
  }
  return file.slice(0, -END_MARKER.length, 'text/csv');
}

/** The wallets that the file's last rows name as damaged. */
async function damagedIn(file: Blob): Promise<string[]> {
  const rows = (await file.slice(-TAIL_BYTES).text()).split('\r\n');
  return rows.flatMap((row) => /^,,(.+),incomplete,/.exec(row)?.[1] ?? []);
}

export function ExportPage() {
  const form = useRef<HTMLFormElement>(null);
  const [bytes, setBytes] = useState(0);
  const running = useRef<AbortController>(undefined);
  const {
    start,
    reset,
    isPending,
    isSuccess,
    data: damaged = [],
    error,
  } = useTask(async () => {
    setBytes(0);
    running.current = new AbortController();
    // From the fields themselves: the address learns of what was typed only after the click.
    const typed = [...new FormData(form.current!)].map(
      ([name, text]) => [name, (text as string).trim()] as const,
    );
    const path = withQuery(`/exports/${FILE_NAME}`, {
      ...Object.fromEntries(typed),
      end_marker: true,
    });
    const file = await download(path, running.current.signal, setBytes);
    saveFile(file, FILE_NAME);
    return damagedIn(file);
  });
  useEffect(() => () => running.current?.abort(), []);

  function cancel() {
    running.current?.abort();
    reset();
  }

  return (
    <Page title="Export" summary="Transactions as a CSV file, by wallet and oldest first.">
      <form ref={form} className="stack slim">
        <Filter label="User id" name="user_id" />
        <div className="pair">
          <Filter label="From" name="from" type="date" />
          <Filter label="To" name="to" type="date" />
        </div>
        <small>Days are UTC, and both are included. An empty field sets no limit.</small>
        <div className="row">
          <button
            type="button"
            className="primary"
            aria-disabled={isPending}
            onClick={() => form.current?.reportValidity() && start()}
          >
            Download CSV
          </button>
          {isPending && (
            <button type="button" onClick={cancel}>
              Cancel
            </button>
          )}
        </div>
        {isPending && <Notice tone="neutral">Downloading… {showBytes(bytes)} so far.</Notice>}
        {isSuccess && (
          <Notice tone="good">
            Downloaded {FILE_NAME} ({showBytes(bytes)}).
          </Notice>
        )}
        <IncompleteNotice what="export" userIds={damaged} />
        {error && <FailureNotice title="The export failed, and no file was saved" error={error} />}
      </form>
    </Page>
  );
}
