import { useState } from 'react';
import { call } from '../../api/client';
import type { KeyCreated, KeyInput } from '../../api/types';
import { ActionDialog } from '../../ui/action.dialog';
import { ChoicesField, TextField } from '../../ui/fields';
import { SecretDialog } from '../../ui/secret.dialog';

type Scope = KeyInput['scopes'][number];

const SCOPE_MEANINGS: Record<Scope, string> = {
  read: 'See any wallet’s balance and history',
  charge: 'Deduct and hold credits',
  refund: 'Refund its own charges',
  topup: 'Start a Stripe Checkout',
  grant: 'Give credits away, without limit',
  manage: 'Set caps, alerts and automatic top-up',
  events: 'Follow the events of all wallets; needs read too',
};

export function NewKeyDialog() {
  const [product, setProduct] = useState('');
  const [scopes, setScopes] = useState<Scope[]>(['read', 'charge']);
  const [features, setFeatures] = useState('');

  return (
    <ActionDialog
      title="Create a key"
      confirm="Create key"
      act={async ({ reason, idempotencyKey }) => {
        const created = await call<KeyCreated>('POST', '/keys', {
          product: product.trim(),
          scopes,
          features: features
            .split(',')
            .map((feature) => feature.trim())
            .filter(Boolean),
          reason,
          idempotency_key: idempotencyKey,
        });
        return created.key ? (
          <SecretDialog title={`The new key of ${created.product}`} secret={created.key}>
            Copy it now. The wallet keeps only a hash, so it cannot show the key again.
          </SecretDialog>
        ) : (
          <LostKeyDialog lost={created} />
        );
      }}
    >
      <TextField
        label="Product"
        hint="Recorded on every charge that the key makes."
        required
        value={product}
        onChange={setProduct}
      />
      <ChoicesField label="Scopes" meanings={SCOPE_MEANINGS} value={scopes} onChange={setScopes} />
      <TextField
        label="Features"
        hint="Keys or prefixes, with commas between: blog.*, mail.send. For all, write *."
        required
        value={features}
        onChange={setFeatures}
      />
    </ActionDialog>
  );
}

/** The earlier attempt made the key, and its answer never came. */
function LostKeyDialog({ lost }: { lost: KeyCreated }) {
  return (
    <ActionDialog
      title="The key was made, but its secret is lost"
      confirm="Revoke and start again"
      isDestructive
      act={async ({ reason }) => {
        await call('POST', `/keys/${lost.id}/revoke`, { reason });
        return <NewKeyDialog />;
      }}
    >
      <p>
        Your earlier attempt made <code>{lost.prefix}…</code> for {lost.product}. The wallet keeps
        only a hash, so it cannot show that key.
      </p>
    </ActionDialog>
  );
}
