import { ApiProperty } from '@nestjs/swagger';
import { commaList } from '../http/input/field-types';
import { Is, MayBeBlank } from '../http/input/fields';
import { PageInput } from '../http/paging';
import { ENTRY_TYPES, type EntryType } from '../ledger/wallet';

export class HistoryFields extends PageInput {
  @MayBeBlank()
  @Is(commaList(ENTRY_TYPES))
  @ApiProperty({ description: `A comma list of ${ENTRY_TYPES.join(', ')}.` })
  type?: readonly EntryType[];
}
