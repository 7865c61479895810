import { IsOptional } from 'class-validator';
import { WalletUsageFields } from '../../api/usage.input';
import { IsUserId } from '../../http/input/fields';

export class WalletUsageInput extends WalletUsageFields {
  /**
   * Required with a service key. A bearer token reads its own user's wallet.
   * @example 'usr_123'
   */
  @IsOptional()
  @IsUserId()
  user_id?: string;
}
