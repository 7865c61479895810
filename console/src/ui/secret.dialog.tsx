import type { ReactNode } from 'react';
import { Dialog } from './dialog';
import { useOverlays } from './overlays';
import { CopyButton } from './values';

/** Shows a secret for the only time, so that only Done closes it. */
export function SecretDialog(props: { title: string; secret: string; children: ReactNode }) {
  const { title, secret, children } = props;
  const { close } = useOverlays();
  return (
    <Dialog title={title} isLocked>
      <div className="stack">
        <p>{children}</p>
        <div className="row">
          <code className="secret">{secret}</code>
          <CopyButton text={secret} />
        </div>
        <footer className="row">
          <button className="primary" onClick={close}>
            Done
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
