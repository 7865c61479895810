import { ApiFailure, isRefusal } from '../../api/failure';
import { FailureNotice, Notice } from '../../ui/notice';

interface Props {
  error: Error;
  onRetry: () => void;
  onExpiryColumn: (name: string) => void;
}

/** Why a file has no preview: a question about it, its bad rows, or a failure. */
export function ImportRefusal({ error, onRetry, onExpiryColumn }: Props) {
  const body = error instanceof ApiFailure ? error.details.body : undefined;
  if (body?.expiry_columns) {
    return (
      <Notice tone="warning">
        <strong>Do these credits expire?</strong>
        <p>
          The file has dates, but no column named <code>expires_at</code>. A second import cannot
          add an expiry later.
        </p>
        <div className="row">
          {body.expiry_columns.map((name) => (
            <button key={name} onClick={() => onExpiryColumn(name)}>
              They expire at “{name}”
            </button>
          ))}
          <button onClick={() => onExpiryColumn('none')}>They never expire</button>
        </div>
      </Notice>
    );
  }
  if (body?.bad_rows) {
    return (
      <Notice tone="danger">
        <strong>Nothing was imported</strong>
        <ul>
          {error.message.split('\n').map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </Notice>
    );
  }
  return (
    <FailureNotice title="Nothing was imported" error={error}>
      {!isRefusal(error) && <button onClick={onRetry}>Try again</button>}
    </FailureNotice>
  );
}
