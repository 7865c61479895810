import { type ComponentProps, type ReactNode, useId } from 'react';
import { readAmount } from '../format/credits';
import { LOCAL_ZONE } from '../format/times';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  /** What is wrong with the value. It keeps the form from being sent. */
  fault?: string;
  value: string;
  onChange: (value: string) => void;
}

type TextFieldProps = FieldProps & Omit<ComponentProps<'input'>, keyof FieldProps>;

export function TextField({ label, hint, fault, onChange, ...input }: TextFieldProps) {
  const id = useId();
  const note = fault ?? hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        ref={(element) => element?.setCustomValidity(fault ?? '')}
        autoComplete="off"
        aria-invalid={fault !== undefined}
        aria-describedby={note ? `${id}-note` : undefined}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {note && (
        <small id={`${id}-note`} className={fault && 'fault'}>
          {note}
        </small>
      )}
    </div>
  );
}

/** Text, where a number input would round, follow the browser's language, and change on scroll. */
export function AmountField({ fault, ...field }: TextFieldProps) {
  // "12." is on its way to "12.5", and is no fault until the form is sent.
  const isUnreadable =
    field.value !== '' && readAmount(field.value.replace(/\.$/, '.0')) === undefined;
  return (
    <TextField
      inputMode="decimal"
      pattern="\s*\d*\.?\d+\s*"
      required
      fault={
        isUnreadable
          ? 'Write a number like 12.5: no commas, at most 9 digits and 6 decimals.'
          : fault
      }
      {...field}
    />
  );
}

export function TimeField({ hint, ...field }: TextFieldProps & { hint?: string }) {
  const note = `In your time zone, ${LOCAL_ZONE}. ${hint ?? ''}`;
  return <TextField type="datetime-local" max="9999-12-30T00:00" hint={note} {...field} />;
}

/** A checkbox for each name. The chosen ones keep the order of `meanings`. */
export function ChoicesField<Name extends string>(props: {
  label: string;
  meanings: Record<Name, string>;
  value: Name[];
  onChange: (value: Name[]) => void;
}) {
  const { label, meanings, value, onChange } = props;
  const names = Object.keys(meanings) as Name[];
  const toggle = (toggled: Name) =>
    onChange(names.filter((name) => value.includes(name) !== (name === toggled)));
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      <div className="choices">
        {names.map((name) => (
          <label key={name}>
            <input type="checkbox" checked={value.includes(name)} onChange={() => toggle(name)} />
            <span>{name}</span> <small>{meanings[name]}</small>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function SelectField(props: FieldProps & { options: Record<string, string> }) {
  const { label, value, onChange, options } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {Object.entries(options).map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
