import { parseTime } from '../common/times';
import type { FieldType } from '../http/input/field';
import { commaList, dayOrTime, integer, timeZone } from '../http/input/field-types';
import { Is, IsIdentifier, MayBeBlank } from '../http/input/fields';
import { type Edge, USAGE_GROUPS, type UsageGroup } from '../ledger/queries/wallet-usage.service';

const MAX_PAGE_SIZE = 1000;

/** A day stays one, since only the zone says when it starts. */
export const edge: FieldType<Edge> = {
  ...dayOrTime('start'),
  convert(given: string) {
    const timeMs = parseTime(given);
    return timeMs === undefined ? given : new Date(timeMs);
  },
};

export class WalletUsageFields {
  /** A day in `time_zone`, or an RFC 3339 time. Either is included. By default, the beginning. */
  @MayBeBlank()
  @Is(edge)
  from?: Edge;

  /** A day in `time_zone`, which is included, or an RFC 3339 time, which is not. */
  @MayBeBlank()
  @Is(edge)
  to?: Edge;

  /** An IANA name, which says where days start. */
  @MayBeBlank()
  @Is(timeZone)
  time_zone = 'UTC';

  /**
   * A comma list of day, feature, product and member, which is also the order of the items.
   * Without it there is one item, the total.
   * @example 'feature'
   */
  @MayBeBlank()
  @Is(commaList(USAGE_GROUPS))
  group_by?: readonly UsageGroup[];

  @MayBeBlank()
  @IsIdentifier()
  feature?: string;

  @MayBeBlank()
  @IsIdentifier()
  member?: string;

  /** More than 1,000 counts as 1,000. */
  @MayBeBlank()
  @Is({ ...integer(1), convert: (given) => Math.min(Number(given), MAX_PAGE_SIZE) })
  limit = MAX_PAGE_SIZE;

  /** The `nextCursor` of the page before. */
  @MayBeBlank()
  @Is({ fault: () => undefined, schema: { type: 'string' } })
  cursor?: string;
}
