import { IsOptional } from 'class-validator';
import {
  IsCredits,
  IsIdempotencyKey,
  IsIdentifier,
  IsReason,
  IsTime,
  MayBeOmitted,
} from '../http/input/fields';

/** Which charge to refund, and how much of it. */
export class ChargePart {
  /** The charge, by its id. */
  @IsOptional()
  @IsIdentifier()
  transaction_id?: string;

  /**
   * The charge, by the key that was given to `/deduct`.
   * @example 'article:my-post-slug'
   */
  @IsOptional()
  @IsIdentifier()
  charge_idempotency_key?: string;

  /**
   * By default, all that is left of the charge.
   * @example 1
   */
  @MayBeOmitted()
  @IsCredits('positive')
  credits?: bigint;
}

/** A refund, apart from whose wallet it is for: staff routes have that in their path. */
export class RefundFields extends ChargePart {
  /** @example 'The job failed' */
  @IsOptional()
  @IsReason()
  reason?: string;

  @IsIdempotencyKey('refund:my-post-slug', 'required')
  idempotency_key?: string;
}

export class GrantFields {
  /** @example 5 */
  @IsCredits('positive')
  credits!: bigint;

  /** @example 'Welcome bonus' */
  @IsReason()
  reason!: string;

  /**
   * What is unspent by then is lost. By default, never.
   * @example '2040-01-01T00:00:00Z'
   */
  @IsOptional()
  @IsTime()
  expires_at?: number;

  @IsIdempotencyKey('welcome', 'required')
  idempotency_key?: string;
}
