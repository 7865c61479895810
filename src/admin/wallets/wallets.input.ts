import { PathInput } from '../../http/input/decorators';
import type { FieldType } from '../../http/input/field';
import { trimmedIdentifier } from '../../http/input/field-types';
import { IsFlag, IsIdentifier, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';

/** Browsers resolve `.` and `..` in a path, even encoded. No id starts with a space, so one escapes them. */
const unescapeDots = (given: string) => given.replace(/^ (?=\.\.?$)/, '');

const userInPath: FieldType<string> = {
  fault: (given) => trimmedIdentifier.fault(unescapeDots(String(given))),
  convert: unescapeDots,
  schema: {
    ...trimmedIdentifier.schema,
    description: 'Write the ids `.` and `..` after a space: `%20..`.',
  },
};

export const UserInPath = () => PathInput('user_id', userInPath);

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
