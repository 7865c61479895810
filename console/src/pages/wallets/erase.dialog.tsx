import { type ReactNode, useState } from 'react';
import { call } from '../../api/client';
import type { Erased, WalletDetail } from '../../api/types';
import { showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { Dialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { WalletLink, walletPath } from '../../ui/links';
import { Notice } from '../../ui/notice';
import { useOverlays } from '../../ui/overlays';

function obstaclesIn({ balance, holds, payments }: WalletDetail): string[] {
  return [
    balance > 0 &&
      `It has ${showCredits(balance)} credits. Refund the payment in Stripe, or remove them with Adjust balance.`,
    balance < 0 && `It owes ${showCredits(-balance)} credits. Forgive that with Adjust balance.`,
    holds.length > 0 && 'It has an open hold. Release it, or wait for the work to end.',
    payments.some(({ status }) => status === 'pending') &&
      'A payment is waiting for the bank. Wait until it is paid or has failed.',
  ].filter((obstacle) => obstacle !== false);
}

export function EraseDialog({ wallet }: { wallet: WalletDetail }) {
  const { user_id: userId } = wallet;
  const [typed, setTyped] = useState('');
  const obstacles = obstaclesIn(wallet);
  if (obstacles.length > 0) {
    return (
      <MessageDialog title={`${userId} cannot be erased yet`}>
        {obstacles.map((obstacle) => (
          <Notice key={obstacle} tone="warning">
            {obstacle}
          </Notice>
        ))}
      </MessageDialog>
    );
  }
  return (
    <ActionDialog
      title={`Erase ${userId}`}
      confirm="Erase user"
      isDestructive
      adviceInDoubt="Send it again from here. If nothing is stored about the user, it went through."
      act={async ({ reason }) => {
        const erased = await call<Erased>('POST', `${walletPath(userId)}/erase`, { reason });
        return <ErasedDialog erased={erased} />;
      }}
    >
      <p>
        A random id takes this one’s place everywhere. Reasons, descriptions, keys, members and card
        details are blanked, and caps, allowances and automatic top-up end. Amounts and Stripe’s
        payment ids stay, so no report changes.
      </p>
      <Notice tone="warning">
        This cannot be undone. Your reason is kept, so name a ticket and not the person.
      </Notice>
      <TextField
        label="Type the user id"
        required
        fault={typed && !userId.startsWith(typed.trim()) ? 'That is not this id.' : undefined}
        pattern={`\\s*${[...userId].map((letter) => `\\u{${letter.codePointAt(0)!.toString(16)}}`).join('')}\\s*`}
        value={typed}
        onChange={setTyped}
      />
    </ActionDialog>
  );
}

function ErasedDialog({ erased: { user_id: alias, finished } }: { erased: Erased }) {
  return (
    <MessageDialog title={finished ? 'The user is erased' : 'The erasure has begun'}>
      {!finished && (
        <p>It goes on in the background. It is over when no wallet has the old id any more.</p>
      )}
      <p>
        The amounts stay under <WalletLink userId={alias} />. Stripe, your logs and your backups
        have their own copies.
      </p>
    </MessageDialog>
  );
}

function MessageDialog({ title, children }: { title: string; children: ReactNode }) {
  const { close } = useOverlays();
  return (
    <Dialog title={title}>
      <div className="stack">
        {children}
        <footer className="row">
          <button onClick={close}>Close</button>
        </footer>
      </div>
    </Dialog>
  );
}
