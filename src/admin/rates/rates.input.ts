import { IsCredits, IsText, MayBeOmitted } from '../../http/input/fields';
import { NoteInput } from '../note.input';

export class RateInput extends NoteInput {
  /**
   * What one unit costs.
   * @example 0.25
   */
  @IsCredits('not negative')
  credits!: bigint;

  /**
   * By default the label it has, or else the feature.
   * @example 'Generate an image'
   */
  @MayBeOmitted()
  @IsText(255)
  label?: string;

  /**
   * By default the unit it has, or else "unit".
   * @example 'image'
   */
  @MayBeOmitted()
  @IsText(255)
  unit?: string;
}
