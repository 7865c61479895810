import { GrantFields, RefundFields } from '../../api/credits.input';
import { IsWalletOwner } from '../../http/input/fields';

export class RefundInput extends RefundFields {
  @IsWalletOwner()
  user_id!: string;
}

export class GrantInput extends GrantFields {
  @IsWalletOwner()
  user_id!: string;
}
