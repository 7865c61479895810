import { IsBoolean } from 'class-validator';
import type { Decimal } from '../../common/amounts';
import type { Usage } from '../../common/prices';
import {
  IsCount,
  IsIdempotencyKey,
  IsWalletOwner,
  IsWholeNumber,
  MayBeOmitted,
} from '../../http/input/fields';
import { DeductInput } from '../charges/charges.input';
import { IsDescription, IsMetadata, IsUsage } from '../charges/work.input';

export class HoldInput extends DeductInput {
  /** After this long the hold expires, and its credits return. */
  @IsWholeNumber(1, 604_800)
  ttl_seconds = 900;
}

export class HoldOwnerInput {
  @IsWalletOwner()
  user_id!: string;
}

export class ReleaseInput extends HoldOwnerInput {
  @IsIdempotencyKey('job:81')
  idempotency_key?: string;
}

export class CaptureInput extends ReleaseInput {
  /**
   * Units really used, at the hold's rate. By default, the hold's count.
   * @example 1
   */
  @MayBeOmitted()
  @IsCount('zero')
  count?: Decimal;

  /** What each part really used. By default the hold's usage, or none if `count` is 0. */
  @IsUsage('zero')
  usage?: Usage;

  @IsDescription()
  description?: string;

  @IsMetadata()
  metadata?: Record<string, string>;

  /** Where the cost would be refused, takes all that the hold and the balance cover. */
  @MayBeOmitted()
  @IsBoolean()
  partial?: boolean;
}

export class ExtendInput extends ReleaseInput {
  /**
   * The hold lasts at least this long from now. By default its time stays.
   * @example 900
   */
  @MayBeOmitted()
  @IsWholeNumber(1, 604_800)
  ttl_seconds?: number;

  /**
   * Units to reserve in all, at the hold's rate. By default, the hold's count.
   * @example 2
   */
  @MayBeOmitted()
  @IsCount('above zero')
  count?: Decimal;

  /** Each part's count to reserve in all. By default, the hold's usage. */
  @IsUsage('above zero')
  usage?: Usage;
}
