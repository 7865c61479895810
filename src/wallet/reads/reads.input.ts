import { Field } from '../../http/input/field';
import { commaList, trimmedIdentifier } from '../../http/input/field-types';
import { PageInput } from '../../http/paging';
import { ENTRY_TYPES, type EntryType } from '../../ledger/wallet';

const WhoseWalletField = () =>
  Field(trimmedIdentifier, {
    optional: true,
    description: "Required with a service key. A bearer token reads its own user's wallet.",
    example: 'usr_123',
  });

export class BalanceInput {
  @WhoseWalletField()
  user_id?: string;
}

export class HistoryFields extends PageInput {
  @Field(commaList(ENTRY_TYPES), {
    optional: true,
    description: `A comma list of ${ENTRY_TYPES.join(', ')}.`,
  })
  type?: EntryType[];
}

export class HistoryInput extends HistoryFields {
  @WhoseWalletField()
  user_id?: string;
}
