import { IsCredits, IsIdempotencyKey, IsReason } from '../../http/input/fields';

export class ReasonInput {
  /**
   * Kept in the audit record.
   * @example 'Ticket 4821'
   */
  @IsReason()
  reason!: string;
}

export class AdjustmentInput extends ReasonInput {
  /**
   * Below 0 to take credits away.
   * @example 10
   */
  @IsCredits('not zero')
  credits!: bigint;

  @IsIdempotencyKey('ticket:4821', 'required')
  idempotency_key?: string;
}
