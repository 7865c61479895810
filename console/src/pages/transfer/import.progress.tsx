import { withQuery } from '../../api/client';
import { useResource } from '../../api/queries';
import type { ImportProgress } from '../../api/types';
import { showCount, showNumber } from '../../format/numbers';

const POLL_MS = 500;

export function ImportProgressBar({ fileId }: { fileId: string }) {
  const { data, isSuccess } = useResource<ImportProgress>(
    withQuery('/imports/progress', { file_id: fileId }),
    POLL_MS,
  );
  // Any other status is that of an earlier run of the same file.
  const progress = isSuccess && data.status === 'running' ? data : undefined;
  return (
    <label>
      <progress max={progress?.rows} value={progress?.rows_done} />
      {progress
        ? `${showNumber(progress.rows_done)} of ${showCount(progress.rows, 'row')} done`
        : 'Importing…'}
    </label>
  );
}
