import { Notice } from './notice';

/** Nothing, unless the figures beside it had to pass over a wallet. */
export function IncompleteNotice({ what, userIds }: { what: string; userIds: readonly string[] }) {
  if (userIds.length === 0) return null;
  return (
    <Notice tone="warning">
      <strong>This {what} is incomplete</strong>
      <p>
        These wallets are damaged, and were passed over. Ask whoever runs the wallet to run{' '}
        <code>universal-wallet verify</code>.
      </p>
      <ul>
        {userIds.map((userId) => (
          <li key={userId} className="id">
            {userId}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
