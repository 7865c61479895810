import type { ReactNode } from 'react';
import { addDays, today } from '../../format/times';
import { SelectField } from '../../ui/fields';
import { Filter } from '../../ui/filters';
import { useParameter } from '../../ui/use-parameter';

/** Both days are included. */
export interface Days {
  from: string;
  to: string;
}

export const lastThirtyDays = (): Days => ({ from: addDays(today(), -29), to: today() });

export function useDays(fallback: Days): Days {
  const [from] = useParameter('from', fallback.from);
  const [to] = useParameter('to', fallback.to);
  return { from, to };
}

export function PeriodFilters({ fallback, children }: { fallback: Days; children?: ReactNode }) {
  return (
    <div className="row filters">
      <Filter label="From" name="from" type="date" fallback={fallback.from} />
      <Filter label="To" name="to" type="date" fallback={fallback.to} />
      {children}
    </div>
  );
}

const ZONES = Intl.supportedValuesOf('timeZone');

/** Without a fallback, UTC is asked for by naming no zone. */
export function ZoneFilter({ fallback = '' }: { fallback?: string }) {
  const [zone, setZone] = useParameter('time_zone', fallback);
  // A link may name a zone that this browser knows by another name.
  const named = [...ZONES, zone].filter(Boolean).map((name) => [name, name.replaceAll('_', ' ')]);
  const options = { [fallback && 'UTC']: 'UTC', ...(Object.fromEntries(named) as object) };
  return <SelectField label="Time zone" options={options} value={zone} onChange={setZone} />;
}
