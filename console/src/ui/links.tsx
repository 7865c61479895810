import { Link, useLocation } from 'react-router';
import { isDotSegment } from '../api/client';

/** The API takes a space before an id of dots, which keeps the browser from resolving it away. */
export const walletPath = (userId: string) =>
  `/wallets/${isDotSegment(userId) ? '%20' : ''}${encodeURIComponent(userId)}`;

/** Where the console shows a wallet, or one of its transactions. */
export function walletAddress(userId: string, transactionId?: string): string {
  return walletPath(userId) + (transactionId ? `/transactions/${transactionId}` : '');
}

/** From the address itself: the router's parameters would turn an id's own "%2F" into "/". */
export function useAddressedUserId(): string {
  return decodeURIComponent(useLocation().pathname.split('/')[2] ?? '').trim();
}

export function WalletLink({ userId }: { userId: string }) {
  return (
    <Link className="id" to={walletAddress(userId)}>
      {userId}
    </Link>
  );
}

export function WalletLinks({ userIds }: { userIds: readonly string[] }) {
  return (
    <ul>
      {userIds.map((userId) => (
        <li key={userId}>
          <WalletLink userId={userId} />
        </li>
      ))}
    </ul>
  );
}

export function TransactionLink({ userId, id }: { userId: string; id: string }) {
  return (
    <Link to={walletAddress(userId, id)}>
      <code>{id}</code>
    </Link>
  );
}
