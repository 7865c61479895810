import { useState } from 'react';
import { call } from '../../api/client';
import type { EndpointBody, EndpointWithSecret } from '../../api/types';
import { ActionDialog } from '../../ui/action.dialog';
import { ChoicesField, SelectField, TextField } from '../../ui/fields';
import { SecretDialog } from '../../ui/secret.dialog';
import { endpointPath, EVENT_MEANINGS, hostOf } from './endpoint.words';

/** Adds an endpoint, or changes the one given. */
export function EndpointDialog({ endpoint }: { endpoint?: EndpointBody }) {
  const [url, setUrl] = useState(endpoint?.url ?? '');
  const [types, setTypes] = useState(endpoint?.types ?? null);

  return (
    <ActionDialog
      title={endpoint ? `Edit ${hostOf(endpoint)}` : 'Add an endpoint'}
      confirm={endpoint ? 'Save endpoint' : 'Add endpoint'}
      isReady={types?.length !== 0}
      adviceInDoubt={
        endpoint ? undefined : 'Look at the list first. If it is there, rotate its secret.'
      }
      act={async ({ reason }) => {
        const body = { url: url.trim(), types, reason };
        if (!endpoint) return showSecret(await call('POST', '/endpoints', body));
        await call('PUT', endpointPath(endpoint.id), body);
        return 'The endpoint is saved.';
      }}
    >
      <TextField
        label="URL"
        hint="A private address must be in WALLET_ENDPOINT_NETWORKS."
        type="url"
        required
        value={url}
        onChange={setUrl}
      />
      <SelectField
        label="Events"
        options={{ all: 'All, those of later releases too', some: 'Only some' }}
        value={types ? 'some' : 'all'}
        onChange={(choice) => setTypes(choice === 'all' ? null : [])}
      />
      {types && (
        <ChoicesField
          label="Choose at least one"
          meanings={EVENT_MEANINGS}
          value={types}
          onChange={setTypes}
        />
      )}
    </ActionDialog>
  );
}

const showSecret = (endpoint: EndpointWithSecret) => (
  <SecretDialog title={`The secret of ${hostOf(endpoint)}`} secret={endpoint.secret}>
    Copy it now: it is not shown again. The endpoint checks each event’s signature with it.
  </SecretDialog>
);

export function RotationDialog({ endpoint }: { endpoint: EndpointBody }) {
  const [seconds, setSeconds] = useState('86400');
  return (
    <ActionDialog
      title={`Rotate the secret of ${hostOf(endpoint)}`}
      confirm="Rotate secret"
      isDestructive={seconds === '0'}
      adviceInDoubt="Send it again: that makes another secret, and older ones end no sooner."
      act={async ({ reason }) => {
        const body = { overlap_seconds: Number(seconds), reason };
        return showSecret(await call('POST', `${endpointPath(endpoint.id)}/rotate`, body));
      }}
    >
      <SelectField
        label="The old secret signs too"
        options={{ 0: 'No longer: it has leaked', 86_400: 'For a day', 604_800: 'For a week' }}
        value={seconds}
        onChange={setSeconds}
      />
    </ActionDialog>
  );
}
