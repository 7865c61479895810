import { WalletLinks } from '../../ui/links';

export function SimilarWallets({ userIds }: { userIds: readonly string[] }) {
  if (userIds.length === 0) return null;
  return (
    <>
      <p>These wallets have a similar id:</p>
      <WalletLinks userIds={userIds} />
    </>
  );
}
