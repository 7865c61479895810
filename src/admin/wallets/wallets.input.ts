import { PathInput } from '../../http/input/decorators';
import { trimmedIdentifier } from '../../http/input/field-types';
import { IsFlag, IsIdentifier, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';

export const UserInPath = () => PathInput('user_id', trimmedIdentifier);

export class WalletListInput extends PageInput {
  /** Whether the balance is below 0. */
  @MayBeBlank()
  @IsFlag()
  in_debt?: boolean;

  @MayBeBlank()
  @IsFlag()
  suspended?: boolean;

  /** How the user id starts. */
  @MayBeBlank()
  @IsIdentifier()
  prefix?: string;
}
