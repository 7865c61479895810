import { IsText } from '../../http/input/fields';

export class SearchInput {
  /**
   * A whole user id, transaction id, hold id, request id, idempotency key or Stripe id.
   * @example 'usr_123'
   */
  @IsText(1000)
  q!: string;
}
