import { IsText, IsWholeNumber, MayBeBlank } from '../../http/input/fields';
import { ZonedPeriodInput } from './zoned-period.input';

export class UsageInput extends ZonedPeriodInput {
  // Larger than a list's page: most reports should come whole.
  @MayBeBlank()
  @IsWholeNumber(1, 10_000)
  limit = 1000;

  /** The `nextCursor` of the page before. */
  @MayBeBlank()
  @IsText(4000)
  cursor?: string;
}
