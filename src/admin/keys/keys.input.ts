import { type Scope, SCOPES } from '../../auth/caller';
import type { FieldType } from '../../http/input/field';
import { listOf, oneOf, trimmedIdentifier } from '../../http/input/field-types';
import { Is, IsIdempotencyKey, IsName } from '../../http/input/fields';
import { NoteInput } from '../note.input';

const featurePattern: FieldType<string> = {
  ...trimmedIdentifier,
  fault: (given) =>
    trimmedIdentifier.fault(given) ??
    ((given as string).slice(0, -1).includes('*') ? 'may have a * only at its end' : undefined),
};

export class KeyInput extends NoteInput {
  /**
   * Recorded on every entry that the key causes.
   * @example 'blog'
   */
  @IsName()
  product!: string;

  /** @example ["read", "charge"] */
  @Is(listOf(oneOf(SCOPES), SCOPES.length))
  scopes!: Scope[];

  /**
   * Feature keys, or prefixes that end in `*`.
   * @example ["blog.*"]
   */
  @Is(listOf(featurePattern, 200))
  features = ['*'];

  @IsIdempotencyKey('key:blog:2030-01')
  idempotency_key?: string;
}
