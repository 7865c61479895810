import type { Decimal } from '../../common/amounts';
import {
  IsCount,
  IsIdempotencyKey,
  IsWalletOwner,
  IsWholeNumber,
  MayBeOmitted,
} from '../../http/input/fields';
import { DeductInput } from '../charges/charges.input';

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
}
