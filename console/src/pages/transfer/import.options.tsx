import { SelectField } from '../../ui/fields';

export const NO_OPTIONS = {
  paid: '',
  decimal_mark: '',
  date_order: '',
  utc_offset: '',
  encoding: '',
  bare_date: '',
  long_ids: '',
  expiry_column: '',
};
export type Options = typeof NO_OPTIONS;

/** The whole hours, and the others that some place uses. */
const OFFSETS = [
  ...Array.from({ length: 27 }, (_, index) => index - 12).map(
    (hours) => `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`,
  ),
  ...['-09:30', '-03:30', '-02:30', '+03:30', '+04:30', '+05:30', '+05:45', '+06:30'],
  ...['+08:45', '+09:30', '+10:30', '+12:45', '+13:45'],
].sort((left, right) => Number(left.replace(':', '')) - Number(right.replace(':', '')));

const CHOICES: Record<
  Exclude<keyof Options, 'expiry_column'>,
  { label: string; names: Record<string, string> }
> = {
  paid: {
    label: 'In reports, these credits are',
    names: { '': 'Promotional', true: 'Paid' },
  },
  decimal_mark: {
    label: 'Decimal mark',
    names: { '.': 'Point: 1,200.50', ',': 'Comma: 1.200,50' },
  },
  date_order: {
    label: 'Date order',
    names: { day_first: 'Day first', month_first: 'Month first' },
  },
  utc_offset: {
    label: 'UTC offset',
    names: Object.fromEntries(OFFSETS.map((offset) => [offset, offset])),
  },
  bare_date: {
    label: 'An expiry without a time',
    names: { '': 'Start of that day', end_of_day: 'End of that day' },
  },
  long_ids: {
    label: 'Long ids that end in zeros',
    names: { '': 'Refuse if they look rounded', exact: 'Take them as they are' },
  },
  encoding: {
    label: 'Encoding',
    names: {
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1252': 'Western',
      shift_jis: 'Shift JIS',
      gb18030: 'GB 18030',
    },
  },
};

/** Settles what a file leaves open, such as whether 1,200 is more than a thousand. */
export function ImportOptions({
  options,
  onChange,
}: {
  options: Options;
  onChange: (options: Options) => void;
}) {
  return (
    <div className="pair roomy">
      {Object.entries(CHOICES).map(([name, { label, names }]) => (
        <SelectField
          key={name}
          label={label}
          options={{ '': 'From the file', ...names }}
          value={options[name as keyof Options]}
          onChange={(value) => onChange({ ...options, [name]: value })}
        />
      ))}
    </div>
  );
}
