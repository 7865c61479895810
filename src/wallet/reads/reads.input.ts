import { IsOptional } from 'class-validator';
import { HistoryFields } from '../../api/history.input';
import { IsUserId } from '../../http/input/fields';

export class HistoryInput extends HistoryFields {
  /**
   * Required with a service key. A bearer token reads its own user's wallet.
   * @example 'usr_123'
   */
  @IsOptional()
  @IsUserId()
  user_id?: string;
}
