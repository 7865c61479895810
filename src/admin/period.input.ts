import { invalidField } from '../http/api-error';
import { IsDayOrTime, MayBeBlank } from '../http/input/fields';
import type { Period } from '../ledger/queries/period';

export class PeriodInput {
  /**
   * A UTC day or an RFC 3339 time. Either is included.
   * @example '2026-01-01'
   */
  @MayBeBlank()
  @IsDayOrTime('start')
  from?: number;

  /**
   * A UTC day, which is included, or an RFC 3339 time, which is not.
   * @example '2039-12-31'
   */
  @MayBeBlank()
  @IsDayOrTime('end')
  to?: number;
}

const END_OF_TIME_MS = Date.UTC(10_000, 0);

export function periodOf({ from = 0, to = END_OF_TIME_MS }: PeriodInput): Period {
  if (to <= from) throw invalidField('to', 'must be after from');
  return { startMs: from, endMs: to };
}
