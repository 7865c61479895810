import { type Scope, SCOPES } from '../../auth/caller';
import { featurePatterns, listOf, oneOf } from '../../http/input/field-types';
import { Is, IsIdempotencyKey, IsName } from '../../http/input/fields';
import { NoteInput } from '../note.input';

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
  @Is(featurePatterns)
  features = ['*'];

  @IsIdempotencyKey('key:blog:2030-01')
  idempotency_key?: string;
}
