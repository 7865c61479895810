import { IsOptional } from 'class-validator';
import { IsTime } from '../../http/input/fields';
import { NoteInput } from '../note.input';

export class ReconcileInput extends NoteInput {
  /** Read only what Stripe created from then on. By default, everything. */
  @IsOptional()
  @IsTime()
  since?: number;
}
