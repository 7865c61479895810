import { IsUserId, MayBeBlank } from '../../http/input/fields';
import { PeriodInput } from '../period.input';

export class ExportInput extends PeriodInput {
  /** By default, every wallet. */
  @MayBeBlank()
  @IsUserId()
  user_id?: string;
}
