import { IsFlag, IsIdentifier, IsUserId, MayBeBlank } from '../../http/input/fields';
import { PeriodInput } from '../period.input';

export class ExportInput extends PeriodInput {
  /** By default, every wallet. */
  @MayBeBlank()
  @IsUserId()
  user_id?: string;

  @MayBeBlank()
  @IsIdentifier()
  feature?: string;

  @MayBeBlank()
  @IsIdentifier()
  member?: string;

  /** Ends a whole file with the line `# end of export`, which shows through any proxy that it is whole. */
  @MayBeBlank()
  @IsFlag()
  end_marker?: boolean;
}
