import type { ReactNode } from 'react';
import { ApiFailure, errorMessage } from '../api/failure';

export type Tone = 'neutral' | 'good' | 'warning' | 'danger';

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** What failed and why, with the id that finds it in the wallet's log. */
export function FailureNotice(props: { title: string; error: unknown; children?: ReactNode }) {
  const { title, error, children } = props;
  const requestId = error instanceof ApiFailure && error.details.requestId;
  return (
    <Notice tone="danger">
      <strong>{title}</strong>
      <p>{errorMessage(error).replace(/\.?$/, '.')}</p>
      {children}
      {requestId && <code>{requestId}</code>}
    </Notice>
  );
}
