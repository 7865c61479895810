import { currentSession, onSessionChange, setSession } from './session.store';

/** An open tab answers within a few milliseconds. A later answer counts too. */
const WAIT_MS = 100;

type Message = { kind: 'ask' } | { kind: 'token'; token: string } | { kind: 'signed-out' };

/**
 * A link opened in a new tab starts with an empty session storage. The open tabs lend it their
 * token, so that it need not be kept anywhere that outlives them.
 */
export function joinOtherTabs(): Promise<void> {
  const channel = new BroadcastChannel('wallet-session');
  const send = (message: Message) => channel.postMessage(message);
  const isNewTab = () => {
    const { token, problem, hasSignedOut } = currentSession();
    return token === null && !problem && !hasSignedOut;
  };
  let isFollowing = false;

  // Otherwise a reload would sign the person in again from another tab.
  onSessionChange(() => {
    if (currentSession().hasSignedOut && !isFollowing) send({ kind: 'signed-out' });
  });

  return new Promise((resolve) => {
    channel.onmessage = ({ data }: MessageEvent<Message>) => {
      const { token } = currentSession();
      isFollowing = true;
      if (data.kind === 'ask' && token !== null) send({ kind: 'token', token });
      if (data.kind === 'token' && isNewTab()) setSession({ token: data.token });
      if (data.kind === 'signed-out') setSession({ token: null, hasSignedOut: true });
      isFollowing = false;
      resolve();
    };
    if (!isNewTab()) return resolve();
    send({ kind: 'ask' });
    setTimeout(resolve, WAIT_MS);
  });
}
