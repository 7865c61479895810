import { MILLION } from '../../format/prices';
import { SelectField, TextField } from '../../ui/fields';
import {
  PART_NAME,
  type PriceDraft,
  readPrice,
  rescale,
  type TierDraft,
  withoutPart,
  withPartAdded,
  withTierAdded,
} from './price.draft';

const MAX_PARTS = 16;
const MAX_TIERS = 8;

interface PriceFieldProps {
  label: string;
  per?: number;
  value: string;
  onChange: (value: string) => void;
}

export function PriceField({ per = 1, ...field }: PriceFieldProps) {
  const isUnreadable =
    !['', '.'].includes(field.value) && readPrice(field.value, per) === undefined;
  const fault = `Write a number like 12.5: no commas, at most ${12 - Math.log10(per)} decimals and 15 digits.`;
  return (
    <TextField
      inputMode="decimal"
      pattern=".*\d.*"
      required
      fault={isUnreadable ? fault : undefined}
      {...field}
    />
  );
}

interface Props {
  draft: PriceDraft;
  onChange: (draft: PriceDraft) => void;
}

export function PartsEditor({ draft, onChange }: Props) {
  const { parts, tiers, per } = draft;
  const nameFault = (name: string) => {
    if (name === '') return undefined;
    if (!PART_NAME.test(name)) return 'Use letters, digits and _ . : -';
    return parts.filter((part) => part.name === name).length > 1
      ? 'Two parts have this name.'
      : undefined;
  };
  return (
    <>
      {parts.length > 0 && (
        <SelectField
          label="Parts are priced"
          options={{ [MILLION]: 'Per million units', 1: 'Per unit' }}
          value={String(per)}
          onChange={(chosen) => onChange(rescale(draft, Number(chosen)))}
        />
      )}
      {parts.map((part, index) => {
        const edit = (change: object) =>
          onChange({ ...draft, parts: parts.with(index, { ...part, ...change }) });
        return (
          <div className="part" key={part.id}>
            <TextField
              label={`Part ${index + 1}`}
              placeholder={['input', 'output'][index]}
              required
              fault={nameFault(part.name)}
              value={part.name}
              onChange={(name) => edit({ name: name.trim() })}
            />
            <PriceField
              label={`Price ${index + 1}`}
              per={per}
              value={part.price}
              onChange={(price) => edit({ price })}
            />
            <button
              type="button"
              aria-label={`Remove part ${index + 1}`}
              onClick={() => onChange(withoutPart(draft, part.id))}
            >
              ×
            </button>
          </div>
        );
      })}
      {tiers.map((tier, index) => (
        <TierEditor
          key={index}
          title={`Tier ${index + 1}`}
          draft={draft}
          tier={tier}
          onChange={(edited) =>
            onChange({
              ...draft,
              tiers: edited ? tiers.with(index, edited) : tiers.toSpliced(index, 1),
            })
          }
        />
      ))}
      <div className="row">
        <button
          type="button"
          disabled={parts.length >= MAX_PARTS}
          onClick={() => onChange(withPartAdded(draft))}
        >
          Add a part
        </button>
        {parts.length > 0 ? (
          <button
            type="button"
            disabled={tiers.length >= MAX_TIERS}
            onClick={() => onChange(withTierAdded(draft))}
          >
            Add a tier
          </button>
        ) : (
          <small>Such as a model’s input and output tokens.</small>
        )}
      </div>
    </>
  );
}

interface TierProps {
  title: string;
  draft: PriceDraft;
  tier: TierDraft;
  /** `undefined` removes the tier. */
  onChange: (tier: TierDraft | undefined) => void;
}

function TierEditor({ title, draft: { parts, per }, tier, onChange }: TierProps) {
  const { above, counted, prices } = tier;
  const toggle = (id: number) =>
    counted.includes(id) ? counted.filter((other) => other !== id) : [...counted, id];
  return (
    <fieldset className="group stack">
      <legend>{title}</legend>
      <TextField
        label="Above"
        hint="Once the ticked parts add up to more than this, the whole charge has these prices."
        inputMode="numeric"
        pattern="\s*\d+\s*"
        required
        fault={
          above !== '' && counted.length === 0
            ? 'Tick the parts that count towards this.'
            : undefined
        }
        value={above}
        onChange={(typed) => onChange({ ...tier, above: typed })}
      />
      <div className="row">
        {parts.map(({ id, name }) => (
          <label className="row" key={id}>
            <input
              type="checkbox"
              checked={counted.includes(id)}
              onChange={() => onChange({ ...tier, counted: toggle(id) })}
            />
            {name || 'unnamed'}
          </label>
        ))}
      </div>
      <div className="pair">
        {parts.map(({ id, name }) => (
          <PriceField
            key={id}
            label={`Price of ${name || 'unnamed'}`}
            per={per}
            value={prices[id] ?? ''}
            onChange={(price) => onChange({ ...tier, prices: { ...prices, [id]: price } })}
          />
        ))}
      </div>
      <div>
        <button type="button" onClick={() => onChange(undefined)}>
          Remove this tier
        </button>
      </div>
    </fieldset>
  );
}
