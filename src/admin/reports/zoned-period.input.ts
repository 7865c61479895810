import { edge } from '../../api/usage.input';
import { timeZone } from '../../http/input/field-types';
import { Is, MayBeBlank } from '../../http/input/fields';
import type { Period } from '../../ledger/queries/period';
import type { Edge } from '../../ledger/queries/wallet-usage.service';
import { startOfDay } from '../../ledger/report-times';
import { periodOf } from '../period.input';

export class ZonedPeriodInput {
  /** A day in `time_zone`, or an RFC 3339 time. Either is included. By default, the beginning. */
  @MayBeBlank()
  @Is(edge)
  from?: Edge;

  /**
   * A day in `time_zone`, which is included, or an RFC 3339 time, which is not.
   * @example '2039-12-31'
   */
  @MayBeBlank()
  @Is(edge)
  to?: Edge;

  /**
   * An IANA name, which says where days start. By default UTC.
   * @example 'Europe/Berlin'
   */
  @MayBeBlank()
  @Is(timeZone)
  time_zone?: string;
}

export function zonedPeriodOf({ from, to, time_zone = 'UTC' }: ZonedPeriodInput): Period {
  const timeOf = (given: Edge | undefined, later: number) =>
    typeof given === 'string' ? startOfDay(given, time_zone, later) : given?.getTime();
  return periodOf({ from: timeOf(from, 0), to: timeOf(to, 1) });
}
