import { ApiProperty, getSchemaPath } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import type { Decimal } from '../../common/amounts';
import type { Usage } from '../../common/prices';
import { listOf } from '../../http/input/field-types';
import {
  Is,
  IsCount,
  IsIdempotencyKey,
  IsIdentifier,
  IsUserId,
  IsWalletOwner,
} from '../../http/input/fields';
import { IsDescription, IsMetadata, IsUsage } from './work.input';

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

  /**
   * The count of each part, such as `{"input": 1200, "output": 300}`. A rate with parts requires it,
   * and one without refuses it.
   */
  @IsUsage('above zero')
  usage?: Usage;

  /** Who, in a shared wallet, is spending. */
  @IsOptional()
  @IsUserId()
  member?: string;

  @IsDescription()
  description?: string;

  @IsMetadata()
  metadata?: Record<string, string>;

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
