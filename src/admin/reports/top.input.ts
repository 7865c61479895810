import { IsWholeNumber, MayBeBlank } from '../../http/input/fields';
import { PeriodInput } from '../period.input';

export class TopInput extends PeriodInput {
  /** How long each list may be. */
  @MayBeBlank()
  @IsWholeNumber(1, 1000)
  limit = 10;
}
