import { type ReactNode, useState } from 'react';
import { call, isDotSegment } from '../../../api/client';
import type { AllowanceBody, CapBody } from '../../../api/types';
import { formatCredits, microsOf, readAmount } from '../../../format/credits';
import { readLocalTime } from '../../../format/times';
import { ActionDialog } from '../../../ui/action.dialog';
import { AmountField, SelectField, TextField, TimeField } from '../../../ui/fields';
import { walletPath } from '../../../ui/links';

export type Kind = 'cap' | 'allowance';

/** `current` to change one, or else the `others`, whose names a new one must not take. */
export interface LimitProps<Limit> {
  userId: string;
  current?: Limit;
  others?: Limit[];
}

const PERIODS = { day: 'Day', week: 'Week', month: 'Month', year: 'Year' };

const pathOf = (kind: Kind, userId: string, name: string) =>
  `${walletPath(userId)}/${kind}s/${encodeURIComponent(name)}`;

export const asTyped = (credits: number | undefined) =>
  credits === undefined ? '' : formatCredits(microsOf(credits));

/** A time that may be left empty. One that is not touched goes back exactly as it came. */
export function useOptionalTime(label: string, hint: string, given: string | null = null) {
  const [typed, setTyped] = useState<string>();
  const offsetMs = given ? new Date(given).getTimezoneOffset() * 60_000 : 0;
  const local = given ? new Date(Date.parse(given) - offsetMs).toISOString().slice(0, 16) : '';
  const field = <TimeField label={label} hint={hint} value={typed ?? local} onChange={setTyped} />;
  const changed = readLocalTime(typed) ?? null;
  return [typed === undefined ? given : changed, field] as const;
}

/** What caps and allowances have in common. `fields` gives the rest of the body. */
export function LimitDialog(
  props: LimitProps<CapBody | AllowanceBody> & {
    kind: Kind;
    creditsHint: string;
    fields: () => object;
    children: ReactNode;
  },
) {
  const { kind, userId, current, others = [], creditsHint, fields, children } = props;
  const [typedName, setName] = useState(current?.name ?? '');
  const [credits, setCredits] = useState(asTyped(current?.credits));
  const [period, setPeriod] = useState<string>(current?.period ?? 'month');
  const [timeZone, setTimeZone] = useState(current?.time_zone ?? 'UTC');
  const [startsAt, startField] = useOptionalTime(
    'Starts',
    'Leave it empty to follow the calendar.',
    current?.starts_at,
  );
  const name = typedName.trim();
  const isTaken = others.some((other) => other.name === name);
  return (
    <ActionDialog
      title={current ? `Edit the ${kind} ${name}` : `Add to the ${kind}s of ${userId}`}
      confirm={`Save ${kind}`}
      act={async ({ reason }) => {
        await call('PUT', pathOf(kind, userId, name), {
          credits: formatCredits(readAmount(credits)!),
          period,
          time_zone: timeZone.trim(),
          starts_at: startsAt,
          ...fields(),
          reason,
        });
        return `Saved the ${kind} ${name}.`;
      }}
    >
      {!current && (
        <TextField
          label="Name"
          required
          pattern=".*\S.*"
          maxLength={255}
          fault={isTaken || isDotSegment(name) ? 'This name is taken.' : undefined}
          value={typedName}
          onChange={setName}
        />
      )}
      <AmountField label="Credits" hint={creditsHint} value={credits} onChange={setCredits} />
      <div className="pair">
        <SelectField label="Period" options={PERIODS} value={period} onChange={setPeriod} />
        <TextField
          label="Time zone"
          list="time-zones"
          required
          value={timeZone}
          onChange={setTimeZone}
        />
      </div>
      <datalist id="time-zones">
        {Intl.supportedValuesOf('timeZone').map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      {startField}
      {children}
    </ActionDialog>
  );
}

const AFTER_DELETION: Record<Kind, string> = {
  cap: 'What it covers can then spend the whole balance, unless another cap stops it.',
  allowance: "No more credits come. This period's last until it ends.",
};

export function DeleteLimitDialog(props: { kind: Kind; userId: string; name: string }) {
  const { kind, userId, name } = props;
  return (
    <ActionDialog
      title={`Delete the ${kind} ${name}`}
      confirm={`Delete ${kind}`}
      isDestructive
      act={async ({ reason }) => {
        await call('DELETE', pathOf(kind, userId, name), { reason });
        return `Deleted the ${kind} ${name}.`;
      }}
    >
      <p>{AFTER_DELETION[kind]}</p>
    </ActionDialog>
  );
}
