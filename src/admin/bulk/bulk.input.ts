import { IsBoolean, IsOptional } from 'class-validator';
import { ITEM_STATUSES, type ItemStatus, MAX_USERS } from '../../bulk/job';
import type { FieldType } from '../../http/input/field';
import { listOf, userId } from '../../http/input/field-types';
import {
  Is,
  IsCredits,
  IsIdempotencyKey,
  IsName,
  IsOneOf,
  IsReason,
  IsTime,
  MayBeBlank,
} from '../../http/input/fields';
import { PageInput } from '../../http/paging';

const anyUserIds = listOf(userId, MAX_USERS);

/** In a list this long, a fault has to say where it is. */
const userIds: FieldType<string[]> = {
  ...anyUserIds,
  fault(given) {
    const index = Array.isArray(given) ? given.findIndex((id) => userId.fault(id)) : -1;
    if (index < 0) return anyUserIds.fault(given);
    return `item ${index + 1} ${userId.fault((given as unknown[])[index])}`;
  },
};

export class BulkRefundInput {
  /** @example 'blog.article.generate' */
  @IsName()
  feature!: string;

  /**
   * Included.
   * @example '2026-01-05T14:00:00Z'
   */
  @IsTime()
  from!: number;

  /**
   * Not included, and not in the future.
   * @example '2026-01-05T15:00:00Z'
   */
  @IsTime()
  to!: number;

  /**
   * Kept on each refund, and in the audit record.
   * @example 'Articles came out empty'
   */
  @IsReason()
  reason!: string;

  @IsIdempotencyKey('incident:2026-01-05', 'required')
  idempotency_key?: string;
}

export class BulkGrantInput {
  /**
   * A user gets one grant under a name, however many jobs list them.
   * @example 'sorry-2026-01-05'
   */
  @IsName()
  name!: string;

  /**
   * One that is listed twice counts once.
   * @example ['usr_123']
   */
  @Is(userIds)
  user_ids!: string[];

  /**
   * For each user.
   * @example 5
   */
  @IsCredits('positive')
  credits!: bigint;

  /** By default, never. */
  @IsOptional()
  @IsTime()
  expires_at?: number;

  /** Whether an id that has no wallet gets one. Otherwise it is skipped, as it may be mistyped. */
  @IsBoolean()
  create_wallets: boolean = false;

  /**
   * Kept on each grant, and in the audit record.
   * @example 'Sorry for the outage'
   */
  @IsReason()
  reason!: string;

  @IsIdempotencyKey('sorry:2026-01-05', 'required')
  idempotency_key?: string;
}

export class BulkItemsInput extends PageInput {
  @MayBeBlank()
  @IsOneOf(ITEM_STATUSES)
  status?: ItemStatus;
}
