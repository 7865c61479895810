import { useId, useState } from 'react';
import { Navigate } from 'react-router';
import { call } from '../../api/client';
import { useResource } from '../../api/queries';
import type { BulkJob, RateList } from '../../api/types';
import { formatCredits, readAmount } from '../../format/credits';
import { showCount } from '../../format/numbers';
import { readLocalTime } from '../../format/times';
import { ActionDialog, type Attempt } from '../../ui/action.dialog';
import { AmountField, SelectField, TextField, TimeField } from '../../ui/fields';
import { jobAddress } from './bulk.words';

async function openPreview(kind: string, fields: object, { reason, idempotencyKey }: Attempt) {
  const body = { ...fields, reason, idempotency_key: idempotencyKey };
  const { id } = await call<BulkJob>('POST', `/bulk-jobs/${kind}`, body);
  return <Navigate to={jobAddress(id)} />;
}

export function BulkRefundDialog() {
  const rates = useResource<RateList>('/io/wallet/rates?prefix=').data?.rates;
  const listId = useId();
  const [feature, setFeature] = useState('');
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('');
  return (
    <ActionDialog
      title="Refund a feature's charges"
      confirm="Preview"
      act={(attempt) =>
        openPreview(
          'refund',
          { feature: feature.trim(), from: readLocalTime(from), to: readLocalTime(to) },
          attempt,
        )
      }
    >
      <TextField label="Feature" list={listId} required value={feature} onChange={setFeature} />
      <datalist id={listId}>
        {rates?.map((rate) => (
          <option key={rate.feature} value={rate.feature} label={rate.label} />
        ))}
      </datalist>
      <TimeField
        label="From"

        required
        value={from}
        onChange={setFrom}
      />
      <TimeField
        label="Until"
        hint="A charge at this very moment is not included."
        fault={to && to <= from ? 'This must be after the start.' : undefined}
        required
        value={to}
        onChange={setTo}
      />
    </ActionDialog>
  );
}

export function BulkGrantDialog() {
  const listId = useId();
  const [name, setName] = useState('');
  const [list, setList] = useState('');
  const [credits, setCredits] = useState('');
  const [expiry, setExpiry] = useState('');
  const [unknownIds, setUnknownIds] = useState('skip');
  const userIds = [...new Set(list.split('\n').map((line) => line.trim()))].filter(Boolean);
  const fields = () => ({
    name: name.trim(),
    user_ids: userIds,
    credits: formatCredits(readAmount(credits)!),
    expires_at: readLocalTime(expiry),
    create_wallets: unknownIds === 'create',
  });
  return (
    <ActionDialog
      title="Grant credits to a list of users"
      confirm="Preview"
      act={(attempt) => openPreview('grant', fields(), attempt)}
    >
      <TextField
        label="Name"
        hint="A user gets one grant under a name. Use it again for people you missed."
        placeholder="sorry-march-outage"
        required
        maxLength={255}
        value={name}
        onChange={setName}
      />
      <div className="field">
        <label htmlFor={listId}>User ids</label>
        <textarea
          id={listId}
          aria-describedby={`${listId}-note`}
          rows={4}
          required
          spellCheck={false}
          value={list}
          onChange={(event) => setList(event.target.value)}
        />
        <small id={`${listId}-note`}>
          One on each line, at most 50,000. {showCount(userIds.length, 'user')} so far.
        </small>
      </div>
      <div className="pair">
        <AmountField label="Credits each" value={credits} onChange={setCredits} />
        <SelectField
          label="Ids with no wallet"
          options={{ skip: 'Skip', create: 'Make a wallet' }}
          value={unknownIds}
          onChange={setUnknownIds}
        />
      </div>
      <TimeField
        label="Expires"
        hint="Leave it empty for credits that never expire."
        value={expiry}
        onChange={setExpiry}
      />
    </ActionDialog>
  );
}
