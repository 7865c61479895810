import { ApiProperty } from '@nestjs/swagger';
import { invalidField } from '../http/api-error';
import { commaList } from '../http/input/field-types';
import { Is, IsDayOrTime, IsIdentifier, MayBeBlank } from '../http/input/fields';
import { PageInput } from '../http/paging';
import type { HistoryFilter } from '../ledger/queries/read-history';
import { ENTRY_TYPES, type EntryType } from '../ledger/wallet';

export class HistoryFields extends PageInput {
  @MayBeBlank()
  @Is(commaList(ENTRY_TYPES))
  @ApiProperty({ description: `A comma list of ${ENTRY_TYPES.join(', ')}.` })
  type?: readonly EntryType[];

  @MayBeBlank()
  @IsIdentifier()
  feature?: string;

  @MayBeBlank()
  @IsIdentifier()
  member?: string;

  /** A UTC day or an RFC 3339 time. Either is included. */
  @MayBeBlank()
  @IsDayOrTime('start')
  from?: number;

  /** A UTC day, which is included, or an RFC 3339 time, which is not. */
  @MayBeBlank()
  @IsDayOrTime('end')
  to?: number;
}

export function historyFilterOf(input: HistoryFields): HistoryFilter & { cursor?: string } {
  const { limit, cursor, type: types, feature, member, from: startMs, to: endMs } = input;
  if ((endMs ?? Infinity) <= (startMs ?? -1)) throw invalidField('to', 'must be after from');
  return { limit, cursor, types, feature, member, startMs, endMs };
}
