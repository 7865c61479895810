import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { call } from '../../api/client';
import { errorMessage } from '../../api/failure';
import type { SampleCost } from '../../api/types';
import { showCredits } from '../../format/credits';
import { TextField } from '../../ui/fields';
import { type PriceDraft, priceFieldsOf } from './price.draft';

const isCount = (text: string) => /^\d{1,9}(\.\d+)?$/.test(text);

/** The wallet does the sum, so that it is the one a real charge gets. */
export function Calculator({ draft }: { draft: PriceDraft }) {
  const [typed, setTyped] = useState<Record<number, string>>({});
  const price = priceFieldsOf(draft);
  const counts = draft.parts.map(({ id, name }) => [name, typed[id]?.trim() || '0'] as const);
  const sample = { ...price, count: 1, usage: Object.fromEntries(counts) };
  const isReady = price !== undefined && counts.every(([, count]) => isCount(count));
  const { data, error } = useQuery({
    queryKey: ['calculator', sample],
    enabled: isReady,
    queryFn: () => call<SampleCost>('POST', '/calculator', sample),
  });

  function outcome() {
    if (!isReady) return price ? 'Write counts as plain numbers.' : 'Complete the price to try it.';
    if (error) return errorMessage(error);
    return data ? `This call costs ${showCredits(data.credits)}` : 'Working it out…';
  }

  return (
    <fieldset className="group stack">
      <legend>Try a call</legend>
      <div className="pair">
        {draft.parts.map(({ id, name }) => (
          <TextField
            key={id}
            label={`Count of ${name || 'unnamed'}`}
            inputMode="decimal"
            placeholder="0"
            value={typed[id] ?? ''}
            onChange={(count) => setTyped({ ...typed, [id]: count })}
            // Enter asks for the sum here, and must not save the rate.
            onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
          />
        ))}
      </div>
      <output className="name">{outcome()}</output>
    </fieldset>
  );
}
