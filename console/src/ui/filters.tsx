import { useState } from 'react';
import { TextField } from './fields';
import { useParameter } from './use-parameter';

interface Props {
  label: string;
  /** Its parameter in the address. */
  name: string;
  fallback?: string;
  type?: 'search' | 'date';
}

/** A field that writes to the address on Enter or on leaving it, not with every key. */
export function Filter({ label, name, fallback, type = 'search' }: Props) {
  const [value, setValue] = useParameter(name, fallback);
  const [draft, setDraft] = useState<{ over: string; text: string }>();
  if (draft && draft.over !== value) setDraft(undefined);
  const text = draft?.text ?? value;
  const apply = (typed: string) => typed.trim() !== value && setValue(typed.trim());

  function change(typed: string) {
    setDraft({ over: value, text: typed });
    // A picked date and a cleared search are complete. A year that is being typed starts with 0.
    if (type === 'date' ? /^[1-9]/.test(typed) : typed === '') apply(typed);
  }

  return (
    <TextField
      label={label}
      name={name}
      type={type}
      value={text}
      onChange={change}
      onBlur={() => apply(text)}
      onKeyDown={({ key }) => key === 'Enter' && apply(text)}
    />
  );
}
