import { NoteInput } from '../note.input';
import { Field } from '../../http/input/field';
import { nullable, time } from '../../http/input/field-types';

export class ReconcileInput extends NoteInput {
  @Field(nullable(time), {
    optional: true,
    description: 'Read only what Stripe created from then on. By default, everything.',
  })
  since?: number;
}
