import { getSchemaPath } from '@nestjs/swagger';
import type { Decimal } from '../../common/amounts';
import { Field } from '../../http/input/field';
import { count, identifier, listOf } from '../../http/input/field-types';
import { KeyField, UserIdField } from '../common.input';

export class DeductInput {
  @UserIdField()
  user_id!: string;

  @Field(identifier, { example: 'blog.article.generate' })
  feature!: string;

  @Field(count('above zero'), {
    default: 1,
    example: 1,
    description: 'Units of the feature, fractions included: above 0 and at most 10^9.',
  })
  count!: Decimal;

  @KeyField('article:my-post-slug')
  idempotency_key?: string;
}

/** Items are checked one by one later, since each stands or falls alone. */
const uncheckedItem = {
  fault: () => undefined,
  schema: { allOf: [{ $ref: getSchemaPath(DeductInput) }] },
};

export class DeductBatchInput {
  @Field(listOf(uncheckedItem, 1000))
  items!: unknown[];
}
