import { ApiProperty, getSchemaPath } from '@nestjs/swagger';
import type { Decimal } from '../../common/amounts';
import { listOf } from '../../http/input/field-types';
import {
  Is,
  IsCount,
  IsIdempotencyKey,
  IsIdentifier,
  IsWalletOwner,
} from '../../http/input/fields';

const ONE: Decimal = { units: 1n, scale: 0 };

export class DeductInput {
  @IsWalletOwner()
  user_id!: string;

  /** @example 'blog.article.generate' */
  @IsIdentifier()
  feature!: string;

  /**
   * Units of the feature, fractions included: above 0 and at most 10^9.
   * @example 1
   */
  @IsCount('above zero')
  @ApiProperty({ default: 1 })
  count: Decimal = ONE;

  @IsIdempotencyKey('article:my-post-slug')
  idempotency_key?: string;
}

/** Items are checked one by one later, since each stands or falls alone. */
const uncheckedItem = {
  fault: () => undefined,
  schema: { allOf: [{ $ref: getSchemaPath(DeductInput) }] },
};

export class DeductBatchInput {
  @Is(listOf(uncheckedItem, 1000))
  @ApiProperty({
    example: [
      { user_id: 'usr_123', feature: 'mail.send', count: 0.25, idempotency_key: 'newsletter:12' },
      { user_id: 'usr_123', feature: 'blog.article.generate', idempotency_key: 'article:digest' },
    ],
  })
  items!: unknown[];
}
