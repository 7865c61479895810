import { useState } from 'react';
import { call, isDotSegment } from '../../api/client';
import type { RateBody } from '../../api/types';
import { formatCredits, readAmount, showCredits } from '../../format/credits';
import { ActionDialog } from '../../ui/action.dialog';
import { AmountField, TextField } from '../../ui/fields';
import { Facts } from '../../ui/values';

export const ratePath = (feature: string) => `/rates/${encodeURIComponent(feature)}`;

const showRate = ({ credits, unit }: RateBody) => `${showCredits(credits)} per ${unit}`;

/** Edits `rate`, or adds one that is none of the `others`. */
export function RateDialog({ rate, others = [] }: { rate?: RateBody; others?: RateBody[] }) {
  const [typedFeature, setFeature] = useState('');
  const [label, setLabel] = useState(rate?.label ?? '');
  const [credits, setCredits] = useState(String(rate?.credits ?? ''));
  const [unit, setUnit] = useState(rate?.unit ?? '');
  const feature = rate?.feature ?? typedFeature.trim();
  const micros = readAmount(credits);

  function featureFault() {
    if (isDotSegment(feature)) return 'A feature needs more of a name than dots.';
    const isTaken = others.some((other) => other.feature === feature);
    return isTaken ? 'This feature has a rate. Edit that one.' : undefined;
  }

  return (
    <ActionDialog
      title={rate ? `Edit the rate of ${feature}` : 'Add a rate'}
      confirm="Save rate"
      act={async ({ reason }) => {
        const body = { credits: formatCredits(micros!), label, unit, reason };
        const saved = await call<RateBody>('PUT', ratePath(feature), body);
        return `${saved.feature} now costs ${showRate(saved)}.`;
      }}
      preview={
        <Facts
          look="sums"
          facts={{
            'Rate now': rate && showRate(rate),
            'Rate after':
              micros === undefined ? '—' : `${showCredits(micros)} per ${unit || 'unit'}`,
          }}
        />
      }
    >
      {!rate && (
        <TextField
          label="Feature"
          hint="The key that products charge for, such as image.generate."
          required
          fault={featureFault()}
          value={typedFeature}
          onChange={setFeature}
        />
      )}
      <TextField label="Label" required value={label} onChange={setLabel} />
      <div className="pair">
        <AmountField label="Credits" value={credits} onChange={setCredits} />
        <TextField label="Unit" required value={unit} onChange={setUnit} />
      </div>
    </ActionDialog>
  );
}

export function DeleteRateDialog({ rate }: { rate: RateBody }) {
  return (
    <ActionDialog
      title={`Delete the rate of ${rate.feature}`}
      confirm="Delete rate"
      isDestructive
      act={async ({ reason }) => {
        await call('DELETE', ratePath(rate.feature), { reason });
        return `${rate.feature} is no longer for sale.`;
      }}
    >
      <p>Within a second, every new charge for it is refused. Open holds can still be captured.</p>
    </ActionDialog>
  );
}
