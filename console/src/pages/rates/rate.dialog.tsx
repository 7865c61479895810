import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { call, isDotSegment, withQuery } from '../../api/client';
import type { RateBody, RateDetail, RateDetailPage } from '../../api/types';
import { showPrice, summarizePrice } from '../../format/prices';
import { readLocalTime, showTime } from '../../format/times';
import { ActionDialog } from '../../ui/action.dialog';
import { TextField, TimeField } from '../../ui/fields';
import { Notice } from '../../ui/notice';
import { Facts } from '../../ui/values';
import { Calculator } from './calculator';
import { draftOf, priceFieldsOf, readPrice } from './price.draft';
import { PartsEditor, PriceField } from './price.editor';

export const ratePath = (feature: string) => `/rates/${encodeURIComponent(feature)}`;

export const showRate = (rate: RateBody) =>
  summarizePrice(rate) + (rate.parts ? '' : ` per ${rate.unit}`);

/** The feature's rate, if it has one. A search, since asking for it by name would be an error. */
export function useRateDetail(feature: string) {
  return useQuery({
    queryKey: ['rate', feature],
    enabled: feature !== '',
    queryFn: async () =>
      (await call<RateDetailPage>('GET', withQuery('/rates', { feature }))).items[0] ?? null,
  });
}

/** Edits the rate in force or a scheduled `change` of it. Without `detail`, adds a rate. */
export function RateDialog({ detail, change }: { detail?: RateDetail; change?: RateBody }) {
  const current = detail?.current ?? undefined;
  const start = change ?? current;
  const [typedFeature, setFeature] = useState('');
  const [label, setLabel] = useState(start?.label ?? '');
  const [unit, setUnit] = useState(start?.unit ?? '');
  const [draft, setDraft] = useState(() => draftOf(start));
  const [localTime, setLocalTime] = useState('');
  const feature = detail?.feature ?? typedFeature.trim();
  const taken = useRateDetail(typedFeature.trim()).data;
  const credits = readPrice(draft.credits);

  function featureFault() {
    if (isDotSegment(feature)) return 'A feature needs more of a name than dots.';
    return taken ? 'This feature has a rate. Edit that one.' : undefined;
  }

  async function save(reason: string) {
    const price = priceFieldsOf(draft);
    if (!price) throw new Error('The price is not complete');
    const effective_at = change?.effective_at ?? readLocalTime(localTime);
    const saved = await call<RateBody>('PUT', ratePath(feature), {
      ...price,
      // Left out, they follow later edits of the rate in force.
      label: label === current?.label ? undefined : label,
      unit: unit === current?.unit ? undefined : unit,
      effective_at,
      version: detail?.version ?? null,
      reason,
    });
    return saved.effective_at
      ? `${feature} will cost ${showRate(saved)} from ${showTime(saved.effective_at)}.`
      : `${feature} now costs ${showRate(saved)}.`;
  }

  return (
    <ActionDialog
      title={detail ? `Edit the rate of ${feature}` : 'Add a rate'}
      confirm="Save rate"
      adviceInDoubt="Close this and check the rate before you save it again."
      act={({ reason }) => save(reason)}
      preview={
        <Facts
          look="sums"
          facts={{
            'Rate now': current && showRate(current),
            'Rate after':
              draft.parts.length === 0 &&
              (credits === undefined ? '—' : `${showPrice(Number(credits))} per ${unit || 'unit'}`),
            'Takes effect': change?.effective_at && showTime(change.effective_at),
          }}
        />
      }
    >
      {detail?.imported && (
        <Notice tone="neutral">Once you edit this rate, imports leave it alone.</Notice>
      )}
      {!detail && (
        <TextField
          label="Feature"
          hint="The key that products charge for, such as image.generate."
          required
          maxLength={255}
          fault={featureFault()}
          value={typedFeature}
          onChange={setFeature}
        />
      )}
      <TextField label="Label" required value={label} onChange={setLabel} />
      <div className="pair">
        <PriceField
          label="Credits"
          value={draft.credits}
          onChange={(typed) => setDraft({ ...draft, credits: typed })}
        />
        <TextField label="Unit" required value={unit} onChange={setUnit} />
      </div>
      <PartsEditor draft={draft} onChange={setDraft} />
      {draft.parts.length > 0 && <Calculator draft={draft} />}
      {!change && (
        <TimeField
          label="Takes effect"
          hint="Leave it empty for now."
          value={localTime}
          onChange={setLocalTime}
        />
      )}
    </ActionDialog>
  );
}

export function DeleteRateDialog({
  detail: { feature, scheduled, version },
}: {
  detail: RateDetail;
}) {
  return (
    <ActionDialog
      title={`Delete the rate of ${feature}`}
      confirm="Delete rate"
      isDestructive
      act={async ({ reason }) => {
        await call('DELETE', ratePath(feature), { reason, version });
        return `${feature} is no longer for sale.`;
      }}
    >
      <p>Within a second, every new charge for it is refused. Open holds can still be captured.</p>
      {scheduled.length > 0 && <p>Its scheduled changes are cancelled too.</p>}
    </ActionDialog>
  );
}

export function CancelChangeDialog({
  detail: { feature, version },
  change,
}: {
  detail: RateDetail;
  change: RateBody;
}) {
  const { effective_at = '' } = change;
  return (
    <ActionDialog
      title={`Cancel a change to ${feature}`}
      confirm="Cancel the change"
      isDestructive
      act={async ({ reason }) => {
        await call('DELETE', withQuery(`${ratePath(feature)}/scheduled`, { effective_at }), {
          reason,
          version,
        });
        return 'The change is cancelled.';
      }}
    >
      <p>
        It would have cost {showRate(change)} from {showTime(effective_at)}.
      </p>
    </ActionDialog>
  );
}
